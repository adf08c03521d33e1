//! `screens` on large projects: its budget, `--from`, and pages with their variants.

use serde_json::json;

use super::{EDIP, list, ways, with_source};
use crate::support::Sandbox;

/// A splash page, a main page that the host calls, and a message in the font that the main page sets.
const HOSTED: &str = "MAIN = 1\nMESSAGE = 2\nMacro: 0\n#QC 0\n#ZL 0, 0, \"Hello\"\n\
    Macro: MAIN\n#DL\n#F 3, 2, 2\n#ZL 0, 0, \"Main\"\nMacro: MESSAGE\n#ZL 0, 50, \"Empty\"\n";

/// The stems of each page of `index.html` and of the variants under it.
fn pages(sandbox: &Sandbox, folder: &str) -> Vec<Vec<String>> {
    let page = String::from_utf8(sandbox.read(&format!("{folder}/index.html"))).unwrap();
    let stem = |rest: &str| rest.split('"').next().unwrap().to_owned();
    page.split("<section").skip(1).map(|page| page.split("<article id=\"").skip(1).map(stem).collect()).collect()
}

#[test]
fn the_hosts_macros_are_tried_after_the_steps_of_from() {
    assert_eq!(ways(HOSTED, ""), ["", "macro:1", "macro:2"]);
    let sandbox = with_source(HOSTED);
    sandbox.run("kitcomp screens a.kmc --scale 1 --from macro:main -o want").exits(0);
    assert_eq!(list(&sandbox, "want")["screens"][2]["steps"], json!(["macro:1", "macro:2"]));
    assert_eq!(pages(&sandbox, "want"), [vec!["power-on"], vec!["main", "message"]]);
    sandbox.run("kitcomp preview a.kmc -s macro:main,macro:message --expect want/message.png").exits(0);

    // The gallery remembers the steps, until it is given others.
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0).says("--from macro:1");
    sandbox.run("kitcomp screens a.kmc -o want").exits(0);
    assert_eq!(list(&sandbox, "want")["from"], json!(["macro:1"]));
    sandbox.run("kitcomp screens a.kmc --from= -o want").exits(0);
    assert_eq!(list(&sandbox, "want")["screens"][2]["steps"], json!(["macro:2"]));

    sandbox.run("kitcomp screens a.kmc --from macro:1,macro:9 -o no").exits(1).says("`macro:9` of --from");
    sandbox.run("kitcomp screens a.kmc --from main -o no").exits(2).says("`main` is no step");
    assert!(!sandbox.path("no").exists());
}

#[test]
fn each_template_that_the_source_never_uses_is_tried() {
    let source = format!(
        "Template: TITLE\n#ZL 0, 99, \"Title\"\nTemplate: READING, !TEXT! = \"72.5\"\n#ZL 0, 70, !TEXT!\n{HOSTED}Use: TITLE\n"
    );
    assert_eq!(ways(&source, ""), ["", "macro:1", "macro:2", "use:READING"]);
    assert_eq!(ways(&source, "--from macro:1")[3], "macro:1,use:READING");
    assert_eq!(ways(&source, "--from use:READING/9")[1..3], ["use:READING/9", "use:READING/9,macro:1"]);

    let sandbox = with_source(&source);
    sandbox.run("kitcomp screens a.kmc --scale 1 --from macro:1 -o want").exits(0);
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0);
    sandbox.write("a.kmc", source.replace("72.5", "72.6"));
    sandbox
        .run("kitcomp screens a.kmc --expect want")
        .exits(1)
        .prints("changed reading (READING) after macro:1,use:READING");
    sandbox.write("a.kmc", source.replace("Template: READING", "Template: OTHER").replace("0, 70", "0, 71"));
    sandbox.run("kitcomp screens a.kmc --expect want").exits(1).prints("lost    reading");
}

#[test]
fn variants_stand_under_their_page() {
    let source = format!(
        "{EDIP}#MN 1\nMacro: 1\n#DL\n#AL 0, 0\n#AK 0, 0, 60, 20, 9, 0, \"Fan\"\n#AT 0, 30, 60, 50, 2, 0, \"Next\"\n\
         TouchMacro: 2\n#RL 0, 0, 239, 127\n#AL 0, 0\n#AT 99, 0, 160, 20, 3, 0, \"Note\"\n\
         TouchMacro: 3\n#ZL 0, 99, \"Noted\"\n"
    );
    let sandbox = with_source(&source);
    sandbox.run("kitcomp screens a.kmc --scale 1 -o out").exits(0);
    assert_eq!(pages(&sandbox, "out"), [["power-on", "fan"], ["touch-macro-2", "touch-macro-3"]]);
}

/// Each key inverts the screen ten thousand times, and their thousand combinations would take minutes.
#[test]
fn a_search_stops_when_its_budget_of_work_is_spent() {
    let keys: String = (1..=10).map(|n| format!("#TH {0}, {0}, {n}, 2, \"{n}\"\n", 50 + n)).collect();
    let touches: String = (1..=10).map(|n| format!("TouchMacro: {n}\n#RI {0}, 30, {0}, 50\n#MN 1\n", 20 * n)).collect();
    let calls: String = (1..=3).map(|n| format!("Macro: {n}\n{}", format!("#MN {}\n", n + 1).repeat(10))).collect();
    let sandbox = with_source(&format!("Macro: 0\n#QC 0\n{keys}{touches}{calls}Macro: 4\n{}", "#DI\n".repeat(10)));
    sandbox.run("kitcomp screens a.kmc --scale 1 -o out").exits(0).says("the search is incomplete").says("work");
    let list = list(&sandbox, "out");
    assert_eq!(list["complete"], false);
    assert_eq!(list["screens"][10]["steps"], json!(["touch:10"]));
}
