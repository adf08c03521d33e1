//! What kitcomp did not write, it does not destroy; and of what it did write, it keeps no copies.

use std::fs;

use kitcomp_bitmap::Bitmap;

use crate::fonts::tiny_font;
use crate::support::{Sandbox, repository};

const KIT: &str = "KIT240-7\nMacro: 0\n  #P X, 0\n";
const CHIP: &str = "GE240-7\nMacro: 0\n  #P X, 0\n";
const EDIP: &str = "eDIP240-7\nPowerOnMacro:\n  #GP X, 0\n";
const FONT: &str = "ExportWinFont: 1\nWinFont: 6, 'Kitcomp Tiny', 0, 0, 73, 76 + 3 * X, 10\n";
const RECORD: &str = ".made-by-kitcomp";

/// A source, a command, and the file whose name that command chooses.
const OUTPUTS: [(&str, &str, &str); 16] = [
    (KIT, "kitcomp a.kmc", "a.eep"),
    (KIT, "kitcomp build a.kmc -o b.eep", "b.eep"),
    (KIT, "kitcomp build a.kmc --emit bin", "a.bin"),
    (KIT, "kitcomp build a.kmc --emit hex", "a.hex"),
    (KIT, "kitcomp build a.kmc --emit c", "a.h"),
    (KIT, "kitcomp build a.kmc --emit driver", "a.h"),
    (CHIP, "kitcomp build a.kmc", "a.bin"),
    (CHIP, "kitcomp build a.kmc --emit hex", "a.hex"),
    (EDIP, "kitcomp build a.kmc", "a.eep"),
    (EDIP, "kitcomp build a.kmc --emit bin", "a.bin"),
    ("eDIP240-7\nDESTINATION <out/b.dat>\nPowerOnMacro:\n  #GP X, 0\n", "kitcomp build a.kmc", "out/b.dat"),
    (FONT, "kitcomp build a.kmc", "font6_Kitcomp_Tiny_10.fxt"),
    ("", "bmp2blh a.bmp", "a.blh"),
    ("", "bmp2blv a.bmp -o out", "out/a.blv"),
    ("", "bmp2blh --c-array a.bmp", "a.h"),
    ("", "kitcomp man -o out", "out/bmp2blh.1"),
];

/// Gives the project its next version, and runs the command.
#[track_caller]
fn build(sandbox: &Sandbox, source: &str, command: &str, version: usize) -> String {
    sandbox.write("a.kmc", format!("X = {version}\n{source}"));
    sandbox.write("a.bmp", Bitmap::from_fn(8, 2, |x, _| x == version).to_bmp());
    sandbox.write("tiny.ttf", tiny_font::file("Kitcomp Tiny"));
    fs::create_dir_all(sandbox.path("out")).unwrap();
    sandbox.run(command).exits(0).stderr
}

/// The content of each `.bak` file, in the order of their names.
fn copies(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    let entries = walkdir::WalkDir::new(sandbox.path("")).sort_by_file_name().into_iter().map(Result::unwrap);
    let copies = entries.filter(|entry| entry.file_name().to_string_lossy().contains(".bak"));
    copies.map(|entry| fs::read(entry.path()).unwrap()).collect()
}

/// As `cp -r` does, with new dates.
fn copy_of(original: &Sandbox) -> Sandbox {
    let copy = Sandbox::new();
    for entry in fs::read_dir(original.path("")).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file()) {
        copy.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    copy
}

#[test]
fn each_output_keeps_a_strangers_file_and_an_edited_one_but_not_its_own() {
    for (source, command, name) in OUTPUTS {
        let sandbox = Sandbox::new();
        sandbox.write(name, "by hand\n");
        assert!(build(&sandbox, source, command, 0).contains(&format!("{name}.bak\n")), "{command}");
        assert!(!build(&sandbox, source, command, 1).contains(".bak"), "{command}");

        let edited = [sandbox.read(name), b"\nedited\n".to_vec()].concat();
        sandbox.write(name, &edited);
        build(&sandbox, source, command, 2);
        assert_ne!(sandbox.read(name), edited, "{command}");

        sandbox.write(name, "by hand\n");
        build(&sandbox, source, command, 3);
        assert!(copies(&sandbox) == [b"by hand\n".to_vec(), edited], "{command}");
    }
}

#[test]
fn a_vendors_file_is_kept_in_a_copied_project_that_has_a_backup_already() {
    let original = Sandbox::new();
    build(&original, EDIP, "kitcomp build a.kmc -o a.eep.bak", 0);
    build(&original, EDIP, "kitcomp build a.kmc", 1);
    let (sandbox, vendors) = (copy_of(&original), fs::read(repository("tests/fixtures/edip/oven.EEP")).unwrap());
    assert!(!build(&sandbox, EDIP, "kitcomp build a.kmc", 2).contains(".bak"));
    sandbox.write("a.eep", &vendors);
    assert!(build(&sandbox, EDIP, "kitcomp build a.kmc", 3).contains("kept as a.eep.bak2"));
    build(&sandbox, EDIP, "kitcomp build a.kmc", 4);
    assert!(copies(&sandbox) == [original.read("a.eep.bak"), vendors]);
}

#[test]
fn without_the_record_an_unchanged_output_costs_no_copy_and_a_changed_one_costs_one() {
    let sandbox = Sandbox::new();
    for (version, expected) in [(0, 0), (0, 0), (1, 1)] {
        build(&sandbox, EDIP, "kitcomp build a.kmc", version);
        assert_eq!(copies(&sandbox).len(), expected);
        fs::remove_file(sandbox.path(RECORD)).unwrap();
    }
}

#[test]
fn a_released_header_is_known_with_either_line_end_until_any_line_is_edited() {
    for name in ["arrays.h", "driver.h"] {
        let header = fs::read_to_string(repository("tests/fixtures/released").join(name)).unwrap();
        let sandbox = Sandbox::new();
        for checked_out in [header.clone(), header.replace('\n', "\r\n")] {
            sandbox.write("a.h", checked_out);
            build(&sandbox, CHIP, "kitcomp build a.kmc --emit c", 1);
        }
        assert!(copies(&sandbox).is_empty() && !sandbox.path(RECORD).exists());
        for (end, _) in header.match_indices('\n') {
            let edited = format!("{} {}", &header[..end], &header[end..]);
            assert!(!kitcomp_export::c_header::is_unedited(&edited), "{name} at byte {end}");
        }
    }
}

#[test]
fn a_change_behind_a_kit_image_is_an_edit_too() {
    let sandbox = Sandbox::new();
    build(&sandbox, KIT, "kitcomp build a.kmc", 0);
    assert!(!sandbox.path(RECORD).exists());
    let mut patched = sandbox.read("a.eep");
    patched[16_000] = 42;
    sandbox.write("a.eep", &patched);
    build(&sandbox, KIT, "kitcomp build a.kmc", 1);
    assert!(copies(&sandbox) == [patched]);
}

#[test]
fn a_file_that_the_user_names_is_simply_replaced() {
    let sandbox = Sandbox::new();
    for (command, name) in [("kitcomp build a.kmc -o x.hex", "x.hex"), ("bmp2blh a.bmp -o x.blh", "x.blh")] {
        sandbox.write(name, "old");
        build(&sandbox, EDIP, command, 0);
    }
    assert!(copies(&sandbox).is_empty() && !sandbox.path(RECORD).exists());
}

/// Elsewhere the standard library cannot tell that two hard links are one file.
#[cfg(unix)]
#[test]
fn a_link_to_the_file_itself_is_no_copy_of_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.eep", "old");
    fs::hard_link(sandbox.path("a.eep"), sandbox.path("a.eep.bak")).unwrap();
    build(&sandbox, KIT, "kitcomp build a.kmc", 0);
    assert_eq!(sandbox.read("a.eep.bak2"), b"old");
}

#[test]
fn a_strangers_file_under_the_records_name_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write(RECORD, "mine");
    assert!(build(&sandbox, EDIP, "kitcomp build a.kmc", 0).contains("cannot write .made-by-kitcomp"));
    assert_eq!(sandbox.read(RECORD), b"mine");
}

#[test]
fn programs_that_run_side_by_side_share_one_record() {
    let sandbox = Sandbox::new();
    for version in 0..2 {
        let start = |number| {
            let name = format!("{number}.bmp");
            sandbox.write(&name, Bitmap::from_fn(8, 2, |x, _| x == version).to_bmp());
            sandbox.command("bmp2blh").arg(name).spawn().unwrap()
        };
        let running: Vec<_> = (0..12).map(start).collect();
        assert!(running.into_iter().all(|mut child| child.wait().unwrap().success()));
    }
    assert!(copies(&sandbox).is_empty());
}

#[test]
fn what_is_edited_in_a_gallery_is_kept_and_the_rest_is_not() {
    let sandbox = Sandbox::new();
    let renew = |source: &str, version| build(&sandbox, source, "kitcomp screens a.kmc -o out", version);
    let edit = |name: &str| {
        let edited = [sandbox.read(name), b"\n".to_vec()].concat();
        sandbox.write(name, &edited);
        edited
    };
    renew(&format!("{KIT}Macro: 1\n#P 9, 9\nMacro: 2\n#P 8, 8\n"), 0);
    renew(&format!("{KIT}Macro: 1\n#P 9, 9\n"), 1);
    assert!(copies(&sandbox).is_empty());
    assert!(["macro-2.png", RECORD].iter().all(|name| !sandbox.path("out").join(name).exists()));

    let [page, picture, outdated] = ["out/index.html", "out/power-on.png", "out/macro-1.png"].map(edit);
    renew(KIT, 2);
    assert!(copies(&sandbox) == [page, picture] && sandbox.read("out/macro-1.png") == outdated);

    sandbox.run("kitcomp screens a.kmc -D X=3 --expect out").exits(1);
    sandbox.write("out/changes/mine.new.png", "mine");
    sandbox.run("kitcomp screens a.kmc --expect out").exits(0);
    let left = fs::read_dir(sandbox.path("out/changes")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(left.collect::<Vec<_>>(), ["mine.new.png"]);
}

#[test]
fn the_picture_of_a_difference_replaces_only_an_earlier_one() {
    let sandbox = Sandbox::new();
    build(&sandbox, KIT, "kitcomp preview a.kmc -o want.png", 0);
    sandbox.write("want.diff.png", "mine");
    for x in 1..3 {
        sandbox.run(&format!("kitcomp preview a.kmc -D X={x} --expect want.png")).exits(1);
    }
    assert!(copies(&sandbox) == [b"mine"]);
}
