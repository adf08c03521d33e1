use serde_json::{Value, json};

use crate::support::Sandbox;

/// One sound source, one with an error in what it includes, and one with a warning.
fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("src/sound.kmc", "Macro: 0\n  #DL\n");
    sandbox.write("src/BROKEN.KMC", "WIDTH = 9\nINCLUDE <parts.kmi>\n");
    sandbox.write("src/parts.kmi", format!("Macro: 0{}  #ZL 0, 0, \"ü\", WIDHT\r\n", "\r\n".repeat(11)));
    sandbox.write("src/sub, 1/edge.Kmc", "Macro: 0\n  #P 240, 0\n");
    sandbox
}

#[test]
fn short_findings_come_in_a_stable_order_and_go_when_mended() {
    let sandbox = project();
    assert_eq!(
        sandbox.run("kitcomp check src --message-format short").exits(1).says("3 sources: 1 error, 1 warning").stdout,
        "src/parts.kmi:12:18: error[E015]: `WIDHT` is not defined\n\
         src/sub, 1/edge.Kmc:2:6: warning[W001]: `x` is 240, which is off the screen\n"
    );
    sandbox.write("src/parts.kmi", "Macro: 0\n  #X WIDTH\n");
    sandbox.run("kitcomp check src").exits(0);
    sandbox.run("kitcomp check src --deny-warnings").exits(1);
    assert_eq!(sandbox.run("kitcomp check src --deny-warnings --allow off-screen").exits(0).stdout, "");
    sandbox.run("kitcomp check src --allow E001").exits(2).says("only warnings");
    assert_eq!(walkdir::WalkDir::new(sandbox.path("src")).into_iter().count(), 6, "nothing was written");
}

#[test]
fn human_findings_show_the_line_the_fix_and_the_trail() {
    let run = project()
        .run("kitcomp check src")
        .exits(1)
        .prints("╭─[ src/parts.kmi:12:18 ]")
        .prints(" 12 │   #ZL 0, 0, \"ü\", WIDHT\n");
    assert!(!run.prints("did you mean `WIDTH`?").prints("included from: src/BROKEN.KMC:2:9").stdout.contains('\x1b'));
}

#[test]
fn json_findings() {
    let run = project().run("kitcomp check src --message-format json").exits(1);
    let findings: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected = json!({
        "file": "src/parts.kmi", "line": 12, "column": 18, "end_line": 12, "end_column": 23,
        "severity": "error", "code": "E015", "name": "undefined-name", "message": "`WIDHT` is not defined",
        "help": "did you mean `WIDTH`?", "replacement": "WIDTH", "related": null,
        "included_from": [{ "file": "src/BROKEN.KMC", "line": 2, "column": 9, "end_line": 2, "end_column": 20 }],
    });
    assert_eq!((findings.len(), &findings[0]), (2, &expected));
}

#[test]
fn github_findings() {
    let run = project().run("kitcomp check src --message-format github").exits(1);
    assert_eq!(run.stdout.lines().count(), 2);
    run.prints("::error file=src/parts.kmi,line=12,col=18,endLine=12,endColumn=23,title=E015 undefined-name::`WIDHT` is not defined%0Ahelp:")
        .prints("\n::warning file=src/sub%2C 1/edge.Kmc,line=2,col=6,");
}

#[test]
fn sarif_findings() {
    let log: Value =
        serde_json::from_str(&project().run("kitcomp check src --message-format sarif").exits(1).stdout).unwrap();
    let (results, rules) = (&log["runs"][0]["results"], &log["runs"][0]["tool"]["driver"]["rules"]);
    assert_eq!(
        (&log["version"], &rules[1]["id"], &results[1]["ruleId"], &results[1]["level"]),
        (&json!("2.1.0"), &json!("W001"), &json!("W001"), &json!("warning"))
    );
    let place = json!({ "artifactLocation": { "uri": "src/sub%2C%201/edge.Kmc" }, "region": { "startLine": 2, "startColumn": 6, "endLine": 2, "endColumn": 9 } });
    assert_eq!(results[1]["locations"][0]["physicalLocation"], place);
}

#[test]
fn source_text_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write("a\n::error::b.kmc", "INCLUDE <\x1b[2J%0A\u{202e}\u{85}> ; \x1b]0;title\x07\n");
    for format in ["human", "short", "json", "github", "sarif"] {
        let run = sandbox.run(&format!("kitcomp check . --message-format {format}")).exits(1);
        assert!(
            !run.stdout.contains(['\x1b', '\x07', '\u{202e}', '\u{85}']) && !run.stdout.contains("\n::error::"),
            "{}",
            run.stdout
        );
    }
    sandbox.run("kitcomp check . --message-format github").prints("%250A");
}

#[test]
fn a_gate_that_finds_nothing_to_check_fails() {
    let sandbox = Sandbox::new();
    sandbox.run("kitcomp check .").exits(1).says("no .kmc file");
    sandbox.run("kitcomp check gone.kmc").exits(1).prints("cannot find gone.kmc");
}
