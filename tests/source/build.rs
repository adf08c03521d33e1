use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

const SMALL: &str = "Macro: 0\n#DL\nTouchMacro: 7\n#DL\n";

fn with_source(name: &str, text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, text);
    sandbox
}

#[test]
fn the_image_lies_beside_the_source_in_its_letter_case() {
    let sandbox = with_source("OLD.KMC", SMALL);
    sandbox
        .run("kitcomp OLD.KMC --map")
        .exits(0)
        .prints("32 of 16384 bytes used")
        .prints("touch macro 7, sharing the bytes of macro 0")
        .says("nothing was burned");
    assert_eq!(sandbox.read("OLD.EEP").len(), 16384);
    sandbox.run("kitcomp build OLD.KMC --eeprom-size 32k").exits(0);
    assert_eq!(sandbox.read("OLD.EEP").len(), 32768);
    assert!(!sandbox.path("OLD.EEP.bak").exists());
}

#[test]
fn a_file_that_may_be_kitcomps_own_is_kept() {
    let sandbox = with_source("a.kmc", SMALL);
    for (old, backup) in [("first", "a.eep.bak"), ("second", "a.eep.bak2")] {
        sandbox.write("a.eep", old);
        sandbox.run("kitcomp inspect a.eep").exits(1).says("unpublished");
        sandbox.run("kitcomp build a.kmc").exits(0).says(backup);
        assert_eq!(sandbox.read(backup), old.as_bytes());
    }
    assert_eq!(sandbox.read("a.eep.bak"), b"first");
}

#[test]
fn a_failed_build_leaves_the_old_image_and_no_build_replaces_an_input() {
    let sandbox = with_source("a.kmc", SMALL);
    sandbox.run("kitcomp build a.kmc").exits(0);
    let good = sandbox.read("a.eep");
    sandbox.run("kitcomp build a.kmc -o a.kmc").exits(2).says("would replace the input");
    sandbox.write("a.kmc", "Macro: 0\n#P 1\n");
    sandbox.run("kitcomp build a.kmc").exits(1).says("E010");
    assert_eq!(sandbox.read("a.eep"), good);
}

#[test]
fn a_source_cannot_send_its_image_to_what_is_no_file() {
    let sandbox = with_source("a.kmc", "DESTINATION <out>\n");
    sandbox.write("out/keep", "");
    sandbox.run("kitcomp build a.kmc").exits(1).says("not a regular file");
}

#[test]
fn a_file_left_empty_by_a_failed_save_does_not_wipe_a_unit() {
    let sandbox = with_source("a.kmc", "");
    sandbox.run("kitcomp a.kmc --port sim").exits(1).says("W020").says("would wipe the unit");
    sandbox.run("kitcomp a.kmc --port sim --force").exits(0).prints("verified 17 bytes");
}

#[test]
fn an_overflow_says_by_how_much_and_names_the_largest() {
    let sandbox = with_source("a.kmc", &format!("Macro: 1\n#DL\nMacro: 2\n{}", "#P 1, 1\n".repeat(4100)));
    // 17 of header, 2 entries of 6, 3 bytes, and 4100 commands of 4.
    sandbox
        .run("kitcomp build a.kmc")
        .exits(1)
        .says("16432 bytes, 48 more")
        .says("macro 2 (16400 bytes), macro 1 (3 bytes)");
}

#[test]
fn a_define_takes_the_place_of_the_sources_default() {
    let sandbox = with_source(
        "a.kmc",
        "A = 1\nA += 1\nC = C * 2\n!T! = 'x'\nDESTINATION <OUT\\b.eep>\nMacro: 0\n#S A, B, C, !T!\n",
    );
    sandbox.write("out/keep", "");
    sandbox.run("kitcomp build a.kmc -D a=$10 -D B=XMAX -D C=2 -D !T!='yz'").exits(0);
    sandbox.run("kitcomp inspect out/b.eep").exits(0).prints("#S 17, 239, 4, \"yz\"");
    sandbox.run("kitcomp build a.kmc -D 1=2").exits(2).says("NAME=VALUE");
}

#[test]
fn exports_hold_the_same_bytes() {
    let sandbox = with_source("4 wheel's.kmc", "GE240-6\nMacro: 2\n#DL\nMacro: 1\n#Z 1, 2, \"*/\"\nMacro: 3\n");
    let build = |emit| Run::of(sandbox.command("kitcomp").args(["build", "4 wheel's.kmc", "-o", "-", "--emit", emit]));
    assert_eq!(build("bin").exits(0).bytes, b"DLZ\x01\x02*/\0");
    assert_eq!(build("hex").exits(0).stdout, ":08000000444C5A01022A2F00B2\n:00000001FF\n");
    build("c")
        .exits(0)
        .prints("static const unsigned char lcd_4_wheel_s_macro_2[2] KITCOMP_MAYBE_UNUSED = {\n    0x44, 0x4C,\n};");
    build("eep").exits(1).says("no EEPROM");
}

#[test]
fn the_edip_project_gives_its_expected_file_and_survives_decompiling() {
    let sandbox = Sandbox::copy_of("tests/fixtures/edip");
    let expected = sandbox.read("oven.EEP");
    assert!(sandbox.run("kitcomp build oven.kmc -o -").exits(0).bytes == expected);
    sandbox.run("kitcomp decompile oven.EEP -o back").exits(0).prints("gives the same image");
    assert!(sandbox.run("kitcomp build back/oven.kmc -o -").exits(0).bytes == expected);

    sandbox.write("back/oven.kmc", "edited");
    sandbox.run("kitcomp decompile oven.EEP -o back").exits(1).says("exists already");
    assert_eq!(sandbox.read("back/oven.kmc"), b"edited");
}

#[test]
fn inspect_gives_json_for_both_families() {
    let sandbox = Sandbox::copy_of("tests/fixtures/edip");
    sandbox.write("a.kmc", SMALL);
    let [edip, kit] = ["oven.EEP", "a.kmc"].map(|file| {
        serde_json::from_str::<Value>(&sandbox.run(&format!("kitcomp inspect --json {file}")).exits(0).stdout).unwrap()
    });
    assert_eq!(
        (&edip["title"], &edip["used"], &edip["items"][0]["address"]),
        (&json!("Oven"), &json!(3933), &json!(0xE30))
    );
    let item = json!({ "kind": "touch macro", "number": 7, "address": 29, "size": 3, "shared": true, "commands": [{ "source": "#DL", "bytes": "1B 44 4C" }] });
    assert_eq!((&kit["format"], &kit["free"], &kit["items"][1]), (&json!("kit"), &json!(16352), &item));
}

/// Users keep what format version 1 wrote, so this file is never made anew.
#[test]
fn an_image_of_format_version_1_opens_whole() {
    let sandbox = Sandbox::copy_of("tests/fixtures/version-1");
    let listing = sandbox.run("kitcomp inspect all-kinds.EEP").exits(0);
    listing
        .prints("#ZL 1, 2, \"0;\"")
        .prints("touch macro 1")
        .prints("port macro 2")
        .prints("up to 9x7 pixels, codes 48 to 87")
        .prints("4x6 pixels, codes 65 to 66")
        .prints("11x9 pixels");
    sandbox.run("kitcomp decompile all-kinds.EEP -o back").exits(0);
    assert!(
        String::from_utf8(sandbox.read("back/font_6.fxt"))
            .unwrap()
            .contains("49  $31  '1'\n.#.\n##.\n.#.\n.#.\n.#.\n.#.\n###\n")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = with_source("a.kmc", SMALL);
    for line in ["build a.kmc -o -", "preview a.kmc", "commands", "completions bash", "inspect a.kmc", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command("kitcomp");
        let status = command
            .args(line.split(' '))
            .stdout(writer.try_clone().unwrap())
            .stderr(Stdio::from(writer))
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(0), "{line}");
    }
}

#[test]
fn every_command_has_a_man_page_and_an_example() {
    let sandbox = Sandbox::new();
    sandbox.run("kitcomp man -o man").exits(0);
    let pages: Vec<_> = std::fs::read_dir(sandbox.path("man"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(
        ["kitcomp.1", "kitcomp-build.1", "bmp2blv.1", "bmp2blh.1"]
            .iter()
            .all(|page| pages.iter().any(|known| known == page))
    );
    for page in pages {
        sandbox.run(&format!("{} --help", page.trim_end_matches(".1").replace('-', " "))).exits(0).prints("Example");
    }
}
