//! Files that an editor may read in the wrong encoding.

use kitcomp_syntax::Encoding::{self, Cp437, Utf8, Utf16Le, Windows1252};
use serde_json::{Value, json};

use super::{Editor, range};

const MAIN: &str = "HOME = 1\nINCLUDE <dos.kmi>\n";
const GERMAN: &str = "Macro: HOME\n  #ZL 0, 0, \"Tür öffnen\"\n#zl 0, 20, \"Größe\"\n";

fn with_included(file: &[u8]) -> Editor {
    let mut editor = Editor::start();
    editor.sandbox.write("my ü/dos.kmi", file);
    editor.open("main.kmc", MAIN);
    editor
}

fn rename(editor: &mut Editor) -> Value {
    editor.ask("rename", 0, 1, json!({ "newName": "START" }))
}

fn format(editor: &mut Editor) -> Value {
    editor.request("textDocument/formatting", json!({ "textDocument": { "uri": editor.uri("dos.kmi") } }))
}

#[track_caller]
fn assert_explains(message: &Value, encoding: Encoding) {
    let message = message.as_str().unwrap();
    assert!(message.contains(&format!("dos.kmi is in {encoding}")), "{message}");
    assert_eq!(message.contains("fmt --to-utf8"), encoding != Utf8, "{message}");
}

#[test]
fn a_rename_reaches_an_unopened_file_only_if_any_editor_reads_it_right() {
    for encoding in [Cp437, Windows1252, Utf16Le] {
        assert_explains(&rename(&mut with_included(&encoding.encode(GERMAN))), encoding);
    }
    let stray_byte = [GERMAN.as_bytes(), b"; \xFF\n"].concat();
    assert!(rename(&mut with_included(&stray_byte)).as_str().unwrap().contains("bytes that the editor cannot read"));

    let with_mark = Utf16Le.encode(&format!("\u{feff}{GERMAN}"));
    let without_the_name = Cp437.encode(&GERMAN.replace("HOME", "1"));
    for (file, edited) in [(GERMAN.as_bytes(), 2), (&with_mark, 2), (b"Macro: HOME\r\n\x1a", 2), (&without_the_name, 1)]
    {
        assert_eq!(rename(&mut with_included(file))["changes"].as_object().unwrap().len(), edited);
    }
}

#[test]
fn a_misread_file_gets_one_finding_and_no_edit_until_it_is_reopened() {
    let dos = Cp437.encode(GERMAN);
    let misreadings = [
        (Cp437, String::from_utf8_lossy(&dos).into_owned()),
        (Cp437, dos.iter().copied().map(char::from).collect()),
        (Cp437, GERMAN.replace('ü', "\u{81}").replace('ö', "”").replace('ß', "á")),
        (Utf8, GERMAN.replace('ü', "Ã¼").replace('ö', "Ã¶").replace('ß', "ÃŸ")),
    ];
    for (encoding, shown) in misreadings {
        let mut editor = with_included(&encoding.encode(GERMAN));
        let findings = editor.open("dos.kmi", &format!("{shown}#NO 1\n"));
        assert_eq!((findings.as_array().unwrap().len(), &findings[0]["range"]), (1, &range(1, 14, 15)), "{findings}");
        let document = json!({ "textDocument": { "uri": editor.uri("dos.kmi"), "text": shown } });
        assert_explains(&editor.request("kitcomp/misreading", document)["result"], encoding);
        assert_explains(&findings[0]["message"], encoding);
        assert_explains(&rename(&mut editor), encoding);
        assert_explains(&format(&mut editor)["error"]["message"], encoding);

        editor.notify("textDocument/didChange", "dos.kmi", GERMAN);
        assert!(format(&mut editor)["result"][0]["newText"].as_str().unwrap().contains("#ZL 0, 20, \"Größe\""));
        assert_eq!(editor.findings[&editor.uri("dos.kmi")], json!([]));
        assert_eq!(rename(&mut editor)["changes"].as_object().unwrap().len(), 2);
    }
}

#[test]
fn a_converted_file_that_is_still_read_as_cp437_is_misread() {
    let mut editor = with_included("\u{feff}Macro: 1\n#S 'ü'\n".as_bytes());
    let findings = editor.open("dos.kmi", "∩╗┐Macro: 1\n#S '├╝'\n");
    assert_eq!(findings.as_array().unwrap().len(), 1);
    assert_explains(&findings[0]["message"], Utf8);
}

#[test]
fn typing_or_pasting_odd_characters_is_no_misreading() {
    for (encoding, typed) in [(Cp437, GERMAN.replace('ö', "ä")), (Utf8, format!("{GERMAN}; \u{fffd}\n"))] {
        let mut editor = with_included(&encoding.encode(GERMAN));
        assert_eq!(editor.open("dos.kmi", &typed), json!([]));
    }
}
