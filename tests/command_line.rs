//! Finding the right command.

use crate::support::Sandbox;

fn with_source() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n  #DL\n");
    sandbox
}

#[test]
fn burn_is_a_name_for_upload_and_check_alone_takes_the_current_folder() {
    let sandbox = with_source();
    sandbox.run("kitcomp burn a.kmc --port sim").exits(0).prints("burned and verified");
    sandbox.run("kitcomp check").exits(0).says("checked 1 source");
    sandbox.write("deep/b.kmc", "Macro: 0\n  #P 1\n");
    sandbox.run("kitcomp check --message-format short").exits(1).says("checked 2 sources");
    Sandbox::new().run("kitcomp check").exits(1).says("there is no .kmc file in the current folder");
}

#[test]
fn the_help_lists_each_command_once_under_its_purpose() {
    let sandbox = Sandbox::new();
    sandbox.run("kitcomp man -o man").exits(0);
    let help = sandbox.run("kitcomp --help").exits(0).stdout;
    let group_of = |name: &str| {
        let lists_it = |group: &&str| [' ', ','].iter().any(|end| group.contains(&format!("\n  {name}{end}")));
        help.split("\n\n").filter(lists_it).filter_map(|group| group.lines().next()).collect::<Vec<_>>()
    };
    for page in std::fs::read_dir(sandbox.path("man")).unwrap().map(|page| page.unwrap().file_name()) {
        let command = page.to_str().unwrap().strip_prefix("kitcomp-").map(|name| name.trim_end_matches(".1"));
        assert!(command.is_none_or(|command| group_of(command).len() == 1), "{command:?} in\n{help}");
    }
    assert_eq!(["serve", "sim"].map(group_of), [["Try it without a display:"]; 2]);
    assert_eq!(["run", "send"].map(group_of), [["Work with a real display:"]; 2]);
    sandbox.run("kitcomp help").exits(0).prints("upload, burn");
    sandbox.run("kitcomp help burn").exits(0).prints("--force");
    sandbox.run("kitcomp").exits(2).says("Try it without a display:");
}

#[test]
fn a_mistyped_or_misplaced_command_is_named() {
    let sandbox = with_source();
    for (line, cause) in [
        ("prevew a.kmc", "no command `prevew`\n  help: did you mean `kitcomp preview`?"),
        ("prevew --step wait:1 a.kmc", "`kitcomp preview`?"),
        ("--model KIT240-7 biuld a.kmc", "`kitcomp build`?"),
        ("BUILD a.kmc", "`kitcomp build`?"),
        ("chek", "`kitcomp check`?"),
        ("decomp a.eep", "`kitcomp decompile`?"),
        ("flash a.kmc --port sim", "`kitcomp burn`?"),
        ("help prevew", "`kitcomp preview`?"),
        ("frobnicate a.kmc", "no command `frobnicate`\n  help: `kitcomp --help` lists"),
        ("a.kmc preview", "`preview` must come first"),
        ("-DX=1 --port sim burn a.kmc", "`burn` must come first"),
        ("a.kmc b.kmc --port sim", "`a.kmc` and `b.kmc` are two files"),
        ("a.kmc --prot sim", "'--port'"),
    ] {
        sandbox.run(&format!("kitcomp {line}")).exits(2).says(cause);
    }
    assert!(!sandbox.path("a.eep").exists());
}

#[test]
fn a_file_may_be_named_nearly_like_a_command() {
    let sandbox = with_source();
    sandbox.write("chek", sandbox.read("a.kmc"));
    sandbox.run("kitcomp chek --port sim").exits(0).prints("verified");
    for missing in ["build.kmc", "oven"] {
        sandbox.run(&format!("kitcomp {missing}")).exits(1).says(&format!("cannot find {missing}"));
    }
}
