//! Names, folders and outputs, as they are on real disks.

use std::fs;

use crate::support::Sandbox;

const SMALL: &str = "Macro: 0\n  #DL\n";
const UNTIDY: &str = "Macro: 0\n#dl\n";
const OFF_SCREEN: &str = "Macro: 0\n  #P 240, 0\n";

fn with(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

fn protect(sandbox: &Sandbox, name: &str) {
    let mut permissions = fs::metadata(sandbox.path(name)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path(name), permissions).unwrap();
}

#[test]
fn what_other_programs_leave_beside_a_source_is_passed_over() {
    let litter = "\0\x05\x16\x07\0\x02\0\0Mac OS X";
    let sandbox = with(&[("a.kmc", SMALL), ("._a.kmc", litter), ("__MACOSX/._b.kmc", litter), ("~$a.kmc", "\0\0")]);
    sandbox.run("kitcomp check .").exits(0).says("checked 1 source");
    sandbox.run("kitcomp check ._a.kmc a.kmc").exits(0).says("checked 1 source");
    sandbox.run("kitcomp fmt .").exits(0);
    sandbox.run("kitcomp check ._a.kmc").exits(1);
}

#[test]
fn a_file_counts_once_however_it_is_named() {
    let sandbox = with(&[("src/a.kmc", OFF_SCREEN)]);
    let full = sandbox.path("src/a.kmc");
    sandbox
        .run(&format!("kitcomp check ./src/a.kmc src src/../src/a.kmc . {}", full.display()))
        .exits(0)
        .says("checked 1 source: 0 errors, 1 warning");
}

#[test]
fn ci_systems_get_paths_from_the_current_folder() {
    let including = "INCLUDE <..\\lib\\.\\shared.kmi>\n";
    let sandbox = with(&[("a/a.kmc", including), ("b/b.kmc", including), ("lib/shared.kmi", OFF_SCREEN)]);
    for start in ["./a/../a ./b".to_owned(), sandbox.path("").display().to_string()] {
        let run = |format| sandbox.run(&format!("kitcomp check {start} --message-format {format}")).exits(0);
        run("github").says("1 warning").prints("::warning file=lib/shared.kmi,line=2,");
        run("sarif").prints("\"uri\": \"lib/shared.kmi\"").prints("\"uri\": \"a/a.kmc\"");
    }
}

#[test]
fn an_outputs_extension_picks_its_form_unless_a_flag_does() {
    let sandbox = with(&[("a.kmc", "GE240-7\nMacro: 0\n  #DL\n")]);
    for (options, file, start) in [
        ("", "x.HEX", ":02000000444C6E\n"),
        ("", "x.h", "/* Made by kitcomp"),
        ("", "x.bin", "DL"),
        ("", "x.dat", "DL"),
        ("--emit bin", "y.hex", "DL"),
    ] {
        sandbox.run(&format!("kitcomp build a.kmc {options} -o {file}")).exits(0);
        assert!(sandbox.read(file).starts_with(start.as_bytes()), "{file}");
    }
}

#[test]
fn our_exports_can_be_inspected_decompiled_and_burned() {
    let sandbox = with(&[("kit.kmc", SMALL), ("edip.kmc", "eDIP240-7\nPowerOnMacro:\n  #DL\n")]);
    for file in ["kit.hex", "kit.bin", "edip.hex", "edip.bin"] {
        sandbox.run(&format!("kitcomp build {}.kmc -o {file}", file.split('.').next().unwrap())).exits(0);
        sandbox.run(&format!("kitcomp inspect {file}")).exits(0).prints("  #DL\n");
        sandbox.run(&format!("kitcomp upload {file} --port sim")).exits(0).prints("verified");
        sandbox.run(&format!("kitcomp decompile {file} -o back-{file}")).exits(0).prints("the same image");
    }
    sandbox.write("chip.hex", ":02000000444C6E\r\n:00000001FF\r\n");
    sandbox.run("kitcomp inspect chip.hex").exits(1).says("--model");
    sandbox.run("kitcomp inspect chip.hex --model GE240-7").exits(0).prints("  #DL\n");
    sandbox.write("chip.hex", ":02000000444C6F\r\n");
    sandbox.run("kitcomp inspect chip.hex").exits(1).says("line 1");
}

#[test]
fn a_flag_chooses_the_prefix_of_c_names() {
    let sandbox = with(&[("a-b.kmc", SMALL)]);
    sandbox.run("kitcomp build a-b.kmc --emit c -o -").exits(0).prints(" a_b_macro_0[3]");
    sandbox.run("kitcomp build a-b.kmc --emit c -o - --prefix Oven_").exits(0).prints(" Oven_macro_0[3]");
    sandbox.run("kitcomp build a-b.kmc --emit c --prefix a*/").exits(2).says("a prefix is");
}

#[test]
fn no_output_replaces_another_source() {
    let sandbox = with(&[("a.kmc", SMALL), ("b.kmc", SMALL)]).with_copy_of("examples", "");
    sandbox.run("kitcomp build a.kmc -o b.kmc").exits(2).says("would replace the source b.kmc");
    sandbox.run("bmp2blh logo.bmp -o b.kmc").exits(2).says("would replace the source b.kmc");
}

#[test]
fn light_artwork_on_a_clear_ground_keeps_its_shape_or_is_warned_of() {
    let sandbox = Sandbox::new();
    for (second, name) in [([254, 254, 254, 255], "white.png"), ([255, 255, 0, 255], "two.png")] {
        let colour = |x, _| image::Rgba([[255; 4], second, [0; 4], [0; 4]][x as usize]);
        image::RgbaImage::from_fn(4, 1, colour).save(sandbox.path(name)).unwrap();
    }
    assert_eq!(sandbox.run("bmp2blh white.png -o -").exits(0).bytes, [4, 1, 0xC0]);
    sandbox.run("bmp2blh two.png").exits(0).says("more than two colours");
}

#[test]
fn read_only_files_are_left_alone() {
    let sandbox = with(&[("a.kmc", UNTIDY), ("a.eep", "old"), ("b.kmc", UNTIDY)]);
    protect(&sandbox, "a.kmc");
    protect(&sandbox, "a.eep");
    sandbox.run("kitcomp fmt .").exits(1).says("a.kmc is read-only");
    sandbox.run("kitcomp build a.kmc").exits(1).says("a.eep is read-only");
    assert_eq!(["a.kmc", "a.eep", "b.kmc"].map(|name| sandbox.read(name)), [UNTIDY, "old", SMALL].map(Vec::from));
}

#[test]
fn hard_links_stay_one_file() {
    let sandbox = with(&[("a.kmc", "Macro:      0\n\n\n\n#dl        \n")]);
    fs::hard_link(sandbox.path("a.kmc"), sandbox.path("twin")).unwrap();
    sandbox.run("kitcomp fmt a.kmc").exits(0);
    assert_eq!(sandbox.read("twin"), sandbox.read("a.kmc"));
    assert!(sandbox.read("twin").ends_with(b"\n  #DL\n"));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2, "no draft is left");
}

#[cfg(unix)]
mod on_unix {
    use std::fs::{File, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::*;
    use crate::support::Run;

    const NOBODY: u32 = 65534;

    fn is_root(sandbox: &Sandbox) -> bool {
        fs::metadata(sandbox.path("")).unwrap().uid() == 0
    }

    #[test]
    fn linked_folders_are_searched_once_and_loops_end() {
        let sandbox = with(&[("elsewhere/b.kmc", OFF_SCREEN), ("top/real/a.kmc", OFF_SCREEN)]);
        for (target, link) in [("../elsewhere", "top/out"), ("real", "top/alias"), ("..", "top/real/loop")] {
            symlink(target, sandbox.path(link)).unwrap();
        }
        let run = sandbox.run("kitcomp check top --message-format short").exits(0).says("checked 2 sources");
        run.prints("top/out/b.kmc:2").prints("top/real/a.kmc:2");
    }

    #[test]
    fn an_unreadable_folder_fails_the_check_but_does_not_stop_it() {
        let sandbox = with(&[("a/hidden.kmc", SMALL), ("b/b.kmc", OFF_SCREEN)]);
        let permit = |name, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
        let mut command = sandbox.command("kitcomp");
        // Root may read anything, and another user may not reach the build folder.
        if is_root(&sandbox) {
            assert!(
                Command::new("cp").arg(command.get_program()).arg(sandbox.path("kitcomp")).status().unwrap().success()
            );
            permit("", 0o755);
            command = Command::new(sandbox.path("kitcomp"));
            command.current_dir(sandbox.path("")).uid(NOBODY);
        }
        permit("a", 0);
        let run = Run::of(command.args(["check", "."]));
        permit("a", 0o755);
        run.exits(1).says("cannot search a: permission denied").prints("b/b.kmc");
    }

    #[test]
    fn formatting_keeps_the_owner_the_mode_and_a_symbolic_link() {
        let sandbox = with(&[("real", UNTIDY)]);
        symlink("real", sandbox.path("a.kmc")).unwrap();
        fs::set_permissions(sandbox.path("real"), Permissions::from_mode(0o640)).unwrap();
        if is_root(&sandbox) {
            chown(sandbox.path("real"), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let facts = || fs::metadata(sandbox.path("real")).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
        let before = facts();
        sandbox.run("kitcomp fmt a.kmc").exits(0);
        assert_eq!((facts(), sandbox.read("real")), (before, SMALL.into()));
    }

    #[test]
    fn an_output_that_a_shell_has_opened_is_added_to() {
        let sandbox = with(&[("a.kmc", "GE240-7\nMacro: 0\n  #DL\n"), ("log", "before ")]);
        symlink("/dev/stdout", sandbox.path("out")).unwrap();
        for name in ["/dev/stdout", "/dev/fd/1", "out"] {
            let log = File::options().append(true).open(sandbox.path("log")).unwrap();
            Run::of(sandbox.command("kitcomp").args(["build", "a.kmc", "-o", name]).stdout(log)).exits(0);
        }
        assert_eq!(sandbox.read("log"), b"before DLDLDL");
        let log = File::options().append(true).open(sandbox.path("log")).unwrap();
        Run::of(sandbox.command("kitcomp").args(["build", "a.kmc", "-o", "/dev/stderr"]).stderr(log)).exits(0);
        assert_eq!(sandbox.read("log"), b"before DLDLDLDL");
    }
}
