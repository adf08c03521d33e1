//! Files that only stand in for the real ones.

use crate::support::Sandbox;

const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a2146\nsize 574\n";

/// All that a command prints, if it exits with `code`.
#[track_caller]
fn said(sandbox: &Sandbox, command: &str, code: i32) -> String {
    let run = sandbox.run(command);
    assert_eq!(run.code, Some(code), "{command}: {}", run.stderr);
    run.stdout + &run.stderr
}

#[test]
fn a_git_lfs_pointer_is_named_wherever_a_file_is_read() {
    let sandbox = Sandbox::new();
    for name in ["x.bmp", "x.png", "x.fxt", "x.ttf", "x.kmi", "x.kmc", "x.eep", "x.blh"] {
        sandbox.write(name, LFS_POINTER);
    }
    sandbox.write("good.kmc", "Macro: 0\n#DL\n");
    for (line, code) in [
        ("Picture: 1, <x.bmp>", "E021"),
        ("Font: 6, <x.fxt>", "E022"),
        ("WinFont: 6, \"Nowhere Sans\", 0, 0, 48-57, 12", "E022"),
        ("INCLUDE <x.kmi>", "E002"),
    ] {
        sandbox.write("a.kmc", line);
        let said = said(&sandbox, "kitcomp check a.kmc", 1);
        assert!([code, "Git LFS pointer", "git lfs pull", "1 error"].iter().all(|part| said.contains(part)), "{said}");
    }
    for command in [
        "kitcomp build x.kmc",
        "kitcomp fmt x.kmc",
        "kitcomp inspect x.eep",
        "kitcomp upload x.eep --port sim",
        "kitcomp font x.ttf",
        "kitcomp preview good.kmc --expect x.png",
        "bmp2blh x.bmp -o -",
        "bmp2blh --reverse x.blh -o -",
    ] {
        let said = said(&sandbox, command, 1);
        assert!(said.contains("git lfs pull"), "{command}: {said}");
    }
}

#[test]
fn other_placeholders_get_their_own_cause() {
    let cases: [(&str, &[u8], &str); 7] = [
        ("logo.bmp", b"\n\n<!DOCTYPE html>\n<html>", "a web page"),
        ("logo.bmp", b"../art/Logo.BMP", "symbolic link to ../art/Logo.BMP"),
        ("logo.bmp", b"L\0\0\0\x01\x14\x02\0\0\0", "a shortcut"),
        ("logo.bmp", b"/annex/objects/SHA256E-s574--4d7a.bmp\n", "git annex get"),
        ("logo.bmp", b"", "the file is empty"),
        ("logo.bmp", &[0; 574], "nothing but zeros"),
        (".logo.bmp.icloud", b"bplist00", "only in the cloud"),
    ];
    for (name, content, cause) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(name, content);
        sandbox.write("a.kmc", "Picture: 1, <logo.bmp>");
        for command in ["kitcomp check a.kmc", "bmp2blh logo.bmp"] {
            let said = said(&sandbox, command, 1);
            assert!(said.contains(cause), "{command}: {said}");
        }
    }
}

#[test]
fn a_source_that_only_mentions_such_things_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("b.kmi", "; see b.kmi");
    sandbox.write("a.kmc", "version = 2\nINCLUDE <b.kmi>\nMacro: 0\n#ZL 0, 0, \"<html>\"");
    said(&sandbox, "kitcomp check a.kmc", 0);
}
