//! Each limit ends in one short diagnostic. How quickly is for the benchmark to say.

use crate::support::Sandbox;

#[test]
fn each_limit_is_named() {
    let doubling = format!("!A! = 'ab'\n{}", "!A! = !A! !A!\n".repeat(40));
    for (source, words) in [
        (";".repeat(9 << 20), "8 MB"),
        (format!("A = {}1", "(".repeat(40_000)), "64 deep"),
        (format!("A = {}1", "- ".repeat(40_000)), "256 operators"),
        (format!("Macro: 0\n#S 1{}", ",1".repeat(100_000)), "50000 words"),
        (format!("Macro: 0\n#ZL 0, 0, '{}'", "a".repeat(100_000)), "16384 bytes"),
        (doubling, "16384 bytes"),
        (format!("!A! = '{}'\nMacro: 0\n{}", "a".repeat(10_000), "Bytes: !A!\n".repeat(200)), "1 MB"),
        ("INCLUDE <empty.kmi>\n".repeat(5000), "4096 files"),
        ("INCLUDE <0.kmi>".to_owned(), "32 deep"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.kmc", source);
        sandbox.write("empty.kmi", ";");
        (0..40).for_each(|level| sandbox.write(&format!("{level}.kmi"), format!("INCLUDE <{}.kmi>", level + 1)));
        let run = sandbox.run("kitcomp check a.kmc").exits(1).prints("E005").prints(words).says("1 error,");
        assert!(run.stdout.len() < 3000, "{words}");
    }
}

#[test]
fn a_flood_is_capped_and_a_long_line_is_clipped_around_its_fault() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", format!("Macro: 0\n{}{}", "#P 250, 0\n".repeat(500), "#P 999, 0\n".repeat(500)));
    sandbox.run("kitcomp check a.kmc").exits(1).says("100 errors").says("there is more");
    sandbox.write("a.kmc", format!("Macro: 0\n#S {} @ {}", "1,".repeat(5000), "1,".repeat(5000)));
    let run = sandbox.run("kitcomp check a.kmc").exits(1).prints("a.kmc:2:10005").prints("1, @ 1,");
    assert!(run.stdout.len() < 800);
}

#[test]
fn a_finding_far_down_has_its_true_line_and_column() {
    let sandbox = Sandbox::new();
    for (line, shown) in [(1234, " 1234 │ A = 1 + NONE"), (2_000_000, ": A = 1 + NONE")] {
        sandbox.write("a.kmc", "\n".repeat(line - 1) + "A = 1 + NONE");
        sandbox.run("kitcomp check a.kmc").exits(1).prints(&format!("a.kmc:{line}:9")).prints(shown);
    }
}
