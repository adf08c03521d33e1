//! Quick fixes, and finding the sources that an include file stands for.

use serde_json::{Value, json};

use super::{Editor, range};

fn fixes(editor: &mut Editor, range: Value) -> Value {
    editor.ask("codeAction", 0, 0, json!({ "range": range, "context": { "diagnostics": [] } }))
}

#[test]
fn a_findings_replacement_is_offered_where_the_finding_is() {
    let mut editor = Editor::start();
    let findings = editor.open("main.kmc", "LEFT = 4\nMacro: 0\n  #S \"ü\", LEFTT\n  #P 1\n");
    let offered = fixes(&mut editor, range(2, 12, 12));
    assert_eq!((offered.as_array().unwrap().len(), &offered[0]["kind"]), (1, &json!("quickfix")));
    assert_eq!(offered[0]["diagnostics"], json!([findings[0]]));
    assert_eq!(
        offered[0]["edit"]["changes"][editor.uri("main.kmc")],
        json!([{ "range": range(2, 10, 15), "newText": "LEFT" }])
    );
    assert_eq!([fixes(&mut editor, range(0, 0, 8)), fixes(&mut editor, range(3, 0, 6))], [json!([]), json!([])]);
}

#[test]
fn only_the_sources_that_include_a_file_are_its_includers() {
    let mut editor = Editor::with_main();
    editor.sandbox.write("my ü/other.kmc", "Macro: 0\n");
    editor.sandbox.write("my ü/between.kmi", "INCLUDE <PARTS.KMI>\n");
    editor.sandbox.write("my ü/second.kmc", "INCLUDE <between.kmi>\n");
    let found = editor.request("kitcomp/includers", json!({ "textDocument": { "uri": editor.uri("parts.kmi") } }));
    assert_eq!(found["result"], json!([editor.uri("main.kmc"), editor.uri("second.kmc")]));
}
