//! `screens --expect` on what keys send and switch, and on galleries that exist already.

use super::{EDIP, PAGES, files, list, with_source};
use crate::support::Sandbox;

/// Neither key draws anything, so no picture can tell them apart.
const MOTOR: &str = "Macro: 0\n#QC 0\n#TH 1, 2, 1, 2, \"Start\"\n#TH 3, 4, 2, 2, \"Stop\"\n\
    TouchMacro: 1\n#YW 1, 0\n#S \"ON\"\nTouchMacro: 2\n#YW 1, 1\n#S \"OFF\"\n";

fn with_gallery(source: &str) -> Sandbox {
    let sandbox = with_source(source);
    sandbox.run("kitcomp screens a.kmc --scale 1 -o want").exits(0);
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0);
    sandbox
}

/// What `--expect` prints after each pair's first text is replaced by its second.
fn differences(source: &str, edits: &[(&str, &str)]) -> String {
    let sandbox = with_gallery(source);
    sandbox.write("a.kmc", edits.iter().fold(source.to_owned(), |text, (old, new)| text.replace(old, new)));
    let run = sandbox.run("kitcomp screens a.kmc --expect want").exits(1).says("want/changes/index.html");
    assert!(String::from_utf8(sandbox.read("want/changes/index.html")).unwrap().contains("<h2>Keys</h2>"));
    run.stdout
}

#[test]
fn swapping_the_codes_of_start_and_stop_fails() {
    assert_eq!(
        differences(MOTOR, &[("1, 2, \"Start", "2, 2, \"Start"), ("2, 2, \"Stop", "1, 2, \"Stop")]),
        "changed Start (touch:1) on power-on\n  before: sends \"ON\" and sets output 1 low\n  now:    sends \"OFF\" and sets output 1 high\n\
         changed Stop (touch:3) on power-on\n  before: sends \"OFF\" and sets output 1 high\n  now:    sends \"ON\" and sets output 1 low\n"
    );

    // On an eDIP a key without a macro sends ESC A, a length and its code.
    let keys = format!("{EDIP}#AT 0, 0, 60, 20, 7, 0, \"Start\"\n#AT 70, 0, 130, 20, 8, 0, \"Stop\"\n");
    let swap = [("7, 0, \"Start", "8, 0, \"Start"), ("8, 0, \"Stop", "7, 0, \"Stop")];
    assert!(differences(&keys, &swap).contains("Start (tap:30/10) on power-on\n  before: sends 1B 41 01 07\n"));
    let pages = format!("{keys}TouchMacro: 7\n#GP 1, 99\nTouchMacro: 8\n#GP 2, 99\n");
    assert!(differences(&pages, &swap).contains("before: leads to touch-macro-7\n  now:    leads to touch-macro-8\n"));
}

#[test]
fn every_write_to_an_output_and_every_byte_counts() {
    let long = format!("#S \"{}a\"", "x".repeat(70));
    for (source, old, new, expected) in [
        // The output is high from power-on, so this write changes no level at first.
        (MOTOR.to_owned(), "#YW 1, 1", "#YW 2, 1", "now:    sends \"OFF\" and sets output 2 high"),
        (MOTOR.to_owned(), "#YW 1, 1", "#YW 1, 0\n#X 5\n#YW 1, 1", "output 1 low then high"),
        (MOTOR.to_owned(), "#YW 1, 1", "#YW 0, 253", "output 1 high, 2 low, 3 high"),
        (MOTOR.to_owned(), "#QC 0", "#QC 0\n#YW 3, 0", "(power-on)"),
        (MOTOR.to_owned(), "#QC 0", "#QC 0\n#TH 9, 9, 'X', 0, \"\"", "now:    sends \"X\""),
        (MOTOR.replace("#S \"ON\"", &long), "a\"", "b\"", "7 more bytes"),
        (format!("{MOTOR}PortMacro: 254\n#YW 2, 0\n"), "#YW 2, 0", "#YW 2, 2", "2 toggled"),
        (format!("{MOTOR}Macro: 9\n#YW 2, 0\n"), "Macro: 9\n#YW 2, 0\n", "", "now:    is gone"),
    ] {
        let printed = differences(&source, &[(old, new)]);
        assert!(printed.contains(expected), "{new}: {printed}");
    }
}

#[test]
fn new_numbers_for_the_same_behaviour_pass() {
    let sandbox = with_gallery(MOTOR);
    sandbox.write("a.kmc", MOTOR.replace("1, 2, \"Start", "77, 2, \"Start").replace("TouchMacro: 1", "TouchMacro: 77"));
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0);
}

#[test]
fn accepting_a_change_keeps_the_scale_and_removes_the_changes() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp screens a.kmc --scale 2 -o want").exits(0);
    let before = files(&sandbox, "want");
    sandbox.write("a.kmc", PAGES.replace("#P 3, 0", "#P 3, 1"));
    sandbox.run("kitcomp screens a.kmc --expect want").exits(1);
    sandbox.run("kitcomp screens a.kmc --expect want -o now").exits(1);
    sandbox.run("kitcomp screens a.kmc -o want").exits(0);
    let changed: Vec<_> = files(&sandbox, "want").difference(&before).map(|file| file.0.clone()).collect();
    assert_eq!(changed, ["deep.png", "index.html"]);
    assert!(sandbox.read("now/deep.png") == sandbox.read("want/deep.png"));

    sandbox.run("kitcomp screens a.kmc --scale 1 -o want").exits(0);
    assert_eq!(image::image_dimensions(sandbox.path("want/deep.png")).unwrap(), (240, 128));
}

/// The fixture was made before keys were stored. Never make it anew.
#[test]
fn a_gallery_of_pictures_alone_passes_on_what_it_holds() {
    let sandbox = Sandbox::copy_of("tests/fixtures/pictures-only");
    let source = String::from_utf8(sandbox.read("pump.kmc")).unwrap();
    assert!(list(&sandbox, "screens").get("keys").is_none());
    sandbox.write("pump.kmc", source.replace("\"ON\"", "\"GO\""));
    sandbox.run("kitcomp screens pump.kmc --expect screens").exits(0).says("only pictures");
    sandbox.write("pump.kmc", source.replace("Running", "Pumping"));
    sandbox.run("kitcomp screens pump.kmc --expect screens").exits(1).prints("changed start (START) after touch:1,");
    sandbox.run("kitcomp screens pump.kmc -o screens").exits(0);
    assert_eq!(image::image_dimensions(sandbox.path("screens/start.png")).unwrap(), (480, 256));
}
