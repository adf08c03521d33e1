//! `screens`: what it finds, what it writes, and `--expect`.

mod expect;
mod search;

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, repository};

/// Three pages in a row, a page that only the host calls, and a macro that no key has.
const PAGES: &str = "HOME = 0\nSECOND = 1\nTHIRD = 2\nDEEP = 3\nALARM = 30\nBLANK = 31\nORPHAN = 99\n\
    Macro: HOME\n#MN BLANK\n#P 0, 0\n#TH 1, 1, 11, 0, \"\"\n\
    Macro: SECOND\n#MN BLANK\n#P 1, 0\n#TH 2, 2, 12, 0, \"\"\n#TH 9, 9, 10, 0, \"\"\n#TH 8, 8, 'K', 0, \"\"\n\
    Macro: THIRD\n#MN BLANK\n#P 2, 0\n#TH 3, 3, 13, 0, \"\"\n\
    Macro: DEEP\n#MN BLANK\n#P 3, 0\n\
    Macro: ALARM\n#MN BLANK\n#P 4, 0\n\
    Macro: BLANK\n#QC 0\n#DL\n#TR\n\
    TouchMacro: 10\n#MN HOME\nTouchMacro: 11\n#MN SECOND\nTouchMacro: 12\n#MN THIRD\nTouchMacro: 13\n#MN DEEP\n\
    TouchMacro: ORPHAN\n#P 9, 9\n";
const EDIP: &str = "eDIP240-7\nPowerOnMacro:\n#TC 0\n";

fn with_source(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", text);
    sandbox
}

fn list(sandbox: &Sandbox, folder: &str) -> Value {
    serde_json::from_slice(&sandbox.read(&format!("{folder}/screens.json"))).unwrap()
}

/// The steps to each screen of a source, as `preview` takes them.
fn ways(source: &str, options: &str) -> Vec<String> {
    let sandbox = with_source(source);
    sandbox.run(&format!("kitcomp screens a.kmc --scale 1 {options}")).exits(0);
    list(&sandbox, "a-screens")["screens"].as_array().unwrap().iter().map(steps_of).collect()
}

fn steps_of(screen: &Value) -> String {
    screen["steps"].as_array().unwrap().iter().map(|step| step.as_str().unwrap()).collect::<Vec<_>>().join(",")
}

fn files(sandbox: &Sandbox, folder: &str) -> BTreeSet<(String, Vec<u8>)> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn each_screen_is_listed_once_by_name_with_the_shortest_steps() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp screens a.kmc -o out").exits(0).prints("5 screens").says("touch macro 99 (ORPHAN)");
    assert_eq!(
        list(&sandbox, "out")["screens"],
        json!([
            { "file": "home.png", "name": "HOME", "steps": [] },
            { "file": "second.png", "name": "SECOND", "steps": ["touch:1"] },
            { "file": "third.png", "name": "THIRD", "steps": ["touch:1", "touch:2"] },
            { "file": "deep.png", "name": "DEEP", "steps": ["touch:1", "touch:2", "touch:3"] },
            { "file": "alarm.png", "name": "ALARM", "steps": ["macro:30"] },
        ])
    );
    let page = String::from_utf8(sandbox.read("out/index.html")).unwrap();
    assert!(page.contains("Nothing reaches: touch macro 99 (ORPHAN)") && page.contains("<samp>&#34;K&#34;</samp>"));
    assert!(page.contains("<code>touch:9</code><td>touch macro 10<td><a href=\"#home\">"));
}

#[test]
fn an_image_has_the_same_screens_under_their_numbers_and_the_output_repeats() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp build a.kmc").exits(0);
    for folder in ["one", "two"] {
        sandbox.run(&format!("kitcomp screens a.eep -o {folder}")).exits(0);
    }
    assert!(files(&sandbox, "one") == files(&sandbox, "two"));
    assert_eq!(list(&sandbox, "one")["screens"][4]["file"], "macro-30.png");
    sandbox.run("kitcomp screens a.kmc --expect one").exits(0).prints("5 screens");
}

#[test]
fn preview_draws_each_screen_of_the_examples_from_its_steps() {
    let sandbox = Sandbox::copy_of("examples");
    for example in ["demo", "scale", "incubator", "panel"] {
        sandbox.run(&format!("kitcomp screens {example}.kmc --scale 1 --limit 16 -o {example}")).exits(0);
        let mut pictures = BTreeSet::new();
        for screen in list(&sandbox, example)["screens"].as_array().unwrap() {
            let steps = Some(steps_of(screen)).filter(|steps| !steps.is_empty()).map(|steps| format!("-s {steps}"));
            let file = format!("{example}/{}", screen["file"].as_str().unwrap());
            sandbox
                .run(&format!("kitcomp preview {example}.kmc {} --expect {file}", steps.unwrap_or_default()))
                .exits(0);
            assert!(pictures.insert(sandbox.read(&file)), "{file} is there twice");
        }
    }
}

/// With `UPDATE_DOCS=1` the pictures are made anew; look at them before they are committed.
#[test]
fn the_edip_example_has_its_screens() {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        let folder = repository("tests/screens/incubator");
        Run::of(
            Sandbox::copy_of("examples")
                .command("kitcomp")
                .args(["screens", "incubator.kmc", "--scale", "1", "-o"])
                .arg(&folder),
        )
        .exits(0);
        fs::remove_file(folder.join("index.html")).unwrap();
    }
    let sandbox = Sandbox::copy_of("examples").with_copy_of("tests/screens", "");
    sandbox.run("kitcomp screens incubator.kmc --expect incubator").exits(0);
}

#[cfg(unix)]
#[test]
fn a_burned_edip_shows_the_examples_first_screen() {
    let sandbox = Sandbox::copy_of("examples");
    for strapping in ["", "--bare"] {
        let unit = sandbox.start(&format!("kitcomp sim --model eDIP240-7 {strapping}"));
        sandbox.run(&format!("kitcomp incubator.kmc --port {}", unit.first_line)).exits(0).prints("verified");
        sandbox.run(&format!("kitcomp screenshot --port {} -o seen.png", unit.first_line)).exits(0);
        sandbox.run("kitcomp preview incubator.kmc --expect seen.png").exits(0);
    }
}

#[test]
fn one_pixel_three_keys_deep_fails_the_comparison() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp screens a.kmc -o want").exits(0);
    sandbox.write("a.kmc", PAGES.replace("#P 3, 0", "#P 3, 0\n#P 7, 5"));
    let run = sandbox.run("kitcomp screens a.kmc --expect want").exits(1).says("index.html");
    assert_eq!(run.stdout, "changed deep (DEEP) after touch:1,touch:2,touch:3, in 1 pixel\n");
    let difference = image::open(sandbox.path("want/changes/deep.diff.png")).unwrap().into_rgb8();
    let red = difference.enumerate_pixels().find(|(.., pixel)| pixel[0] > pixel[2]);
    assert_eq!(red.map(|(x, y, _)| (x, y)), Some((28, 20)));
    assert!(sandbox.read("want/changes/deep.old.png") == sandbox.read("want/deep.png"));

    sandbox.write("a.kmc", PAGES);
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0);
    assert!(!sandbox.path("want/changes").exists());
}

#[test]
fn new_and_lost_screens_and_crossed_keys_fail_it_too() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp screens a.kmc --scale 1 -o want").exits(0);
    for (changed, line) in [
        (format!("{PAGES}Macro: 40\n#P 8, 8\n"), "new     macro-40 (macro 40) after macro:40\n"),
        (PAGES.replace("Macro: ALARM\n#MN BLANK\n#P 4, 0\n", ""), "lost    alarm (ALARM) after macro:30\n"),
        (PAGES.replace("2, 2, 12", "2, 2, 10").replace("9, 9, 10", "9, 9, 12"), "changed third (THIRD)"),
    ] {
        sandbox.write("a.kmc", changed);
        sandbox.run("kitcomp screens a.kmc --expect want").exits(1).prints(line);
    }
    sandbox.run("kitcomp screens a.kmc --expect nowhere").exits(1).says("-o nowhere");
    sandbox.run("kitcomp screens a.kmc --expect want -o ./want").exits(2);
}

#[test]
fn menus_inputs_and_timers_lead_to_screens() {
    let kit = "Macro: 0\n#QC 0\n#TR\n#YI 1\nPortMacro: 1\n#P 1, 1\n";
    assert_eq!(ways(kit, ""), ["", "port:254"]);
    let menu = "#AM 0, 0, 60, 20, 1, 0, 5, \"UCGo|a|b\"\nMenuMacro: 5\n#DS\nMenuMacro: 6\n#DL\n";
    assert_eq!(ways(&format!("{EDIP}{menu}"), "")[..4], ["", "key:1", "key:1,item:1", "key:1,item:2"]);
    assert_eq!(
        ways(&format!("{EDIP}#MG 1, 30\nMacro: 1\n#DS\nResetMacro:\n#TC 0\n#GP 1, 1\n"), ""),
        ["", "wait:30", "restart:reset"]
    );
}

#[test]
fn what_passes_during_a_step_is_a_screen_too() {
    let splash = "Macro: 0\n#QC 0\n#P 1, 1\n#X 30\n#P 2, 2\n#X 1\n#P 3, 3\n#X 5\n#DL\n";
    assert_eq!(ways(splash, ""), ["", "stop:1", "stop:31"]);
    let keys = "#AT 0, 50, 60, 70, 1, 2, \"\"\n#AT 70, 50, 99, 70, 0, 3, \"\"\nTouchMacro: 1\n#GP 5, 5\n\
        TouchMacro: 2\n#RL 5, 5, 5, 5\nTouchMacro: 3\n#GP 6, 6\n#X 20\n#RL 6, 6, 6, 6\n";
    assert_eq!(ways(&format!("{EDIP}{keys}"), ""), ["", "key:1,stop:0", "key:3,stop:1"]);

    let sandbox = with_source(splash);
    sandbox.run("kitcomp screens a.kmc --scale 1 -o want").exits(0);
    sandbox.run("kitcomp screens a.kmc --expect want").exits(0);
    sandbox.run("kitcomp preview a.kmc -s stop:31").exits(0).prints("│ ▄   ").prints("│  ▀▄ ");
    sandbox.run("kitcomp preview a.kmc -s stop:1,wait:1").exits(1).says("last step");
    sandbox.write("a.kmc", splash.replace("#P 3, 3", "#P 4, 3"));
    sandbox.run("kitcomp screens a.kmc --expect want").exits(1).prints("after stop:31, in 2 pixels");
}

#[test]
fn a_hosts_page_is_found_though_another_calls_it_and_waits_are_one() {
    let pages = "Macro: 0\n#QC 0\nMacro: 1\n#MN 2\n#MN 3\n#DL\n#P 1, 1\nMacro: 2\n#DL\n#P 2, 2\nMacro: 3\n#P 3, 3\n";
    assert_eq!(ways(pages, ""), ["", "macro:1", "macro:2"]);
    let chain = "#MG 1, 30\nMacro: 1\n#GP 1, 1\n#MG 2, 20\nMacro: 2\n#GP 2, 2\n";
    assert_eq!(ways(&format!("{EDIP}{chain}"), ""), ["", "wait:30", "wait:50"]);
}

#[test]
fn switches_sliders_and_animation_come_to_an_end() {
    let switches = |count| {
        (0..count).map(|n| format!("#AK {}, 0, {}, 20, {}, 0, \"\"\n", 12 * n, 12 * n + 11, n + 1)).collect::<String>()
    };
    assert_eq!(ways(&format!("{EDIP}{}", switches(3)), "").len(), 8);
    assert_eq!(ways(&format!("{EDIP}{}", switches(12)), "").len(), 1 + 12);
    let slider = "#BR 1, 0, 0, 200, 20, 0, 100, 1, 1\n#BA 1, 50\n#AB 1\n";
    assert_eq!(ways(&format!("{EDIP}{slider}"), "").len(), 3);
    // Text that goes on scrolling never repeats for long, yet its one macro is one frame.
    assert_eq!(ways("Macro: 0\n#QC 0\n#MA 1, 2, 5\nMacro: 1\nBytes: \"a\"\nMacro: 2\nBytes: \"bc\"\n", "").len(), 2);
}

#[test]
fn at_the_limit_it_says_so_and_keeps_what_is_new_over_combinations() {
    let lamps: String = (21..29).map(|field| format!("TouchMacro: {field}\n#P {field}, 9\n")).collect();
    let sandbox = with_source(&format!("{}{lamps}", PAGES.replace("#P 0, 0\n", "#P 0, 0\n#TP\n")));
    sandbox.run("kitcomp screens a.kmc --scale 1 --limit 20 -o out").exits(0).prints("20 screens").says("limit of 20");
    assert_eq!(list(&sandbox, "out")["complete"], false);
    assert!(sandbox.path("out/deep.png").exists() && sandbox.path("out/alarm.png").exists());
}

#[test]
fn only_an_earlier_gallerys_files_are_replaced() {
    let sandbox = with_source(PAGES);
    for name in ["index.html", "home.png"] {
        sandbox.write(&format!("in-{name}/{name}"), "mine");
        sandbox.run(&format!("kitcomp screens a.kmc -o in-{name}")).exits(1).says("not from an earlier gallery");
        assert_eq!(files(&sandbox, &format!("in-{name}")), [(name.to_owned(), b"mine".to_vec())].into());
    }
    sandbox.write("out/notes.png", "mine");
    sandbox.run("kitcomp screens a.kmc --scale 1 -o out").exits(0);
    sandbox.write("a.kmc", PAGES.replace("ALARM", "FAULT"));
    sandbox.run("kitcomp screens a.kmc --scale 1 -o out").exits(0);
    assert_eq!(
        ["alarm", "fault", "notes"].map(|stem| sandbox.path(&format!("out/{stem}.png")).exists()),
        [false, true, true]
    );
    sandbox.write("out/screens.json", r#"{"screens": [{"file": "../kept.png", "name": "", "steps": []}]}"#);
    sandbox.run("kitcomp screens a.kmc -o out").exits(1).says("plain .png file name");
}

#[test]
fn a_label_stays_text_in_the_page() {
    let sandbox = with_source("Macro: 0\n#TH 1, 20, 1, 2, \"<script>&\"\nTouchMacro: 1\n#DL\n#S \"</table>\"\n");
    sandbox.run("kitcomp screens a.kmc -o out").exits(0);
    let page = String::from_utf8(sandbox.read("out/index.html")).unwrap();
    assert!(page.contains("&#60;script&#62;&#38;") && page.contains("&#60;/table&#62;") && !page.contains("<script"));
}

#[test]
fn names_are_shown_and_taken_wherever_numbers_are() {
    let sandbox = with_source(PAGES);
    sandbox.run("kitcomp build a.kmc --map").exits(0).prints("macro 30 (ALARM)\n");
    sandbox.run("kitcomp inspect a.kmc").exits(0).prints("\nmacro 30 (ALARM): ");
    sandbox.run("kitcomp inspect a.kmc --json").exits(0).prints("\"name\": \"ALARM\"");
    let header = sandbox.run("kitcomp build a.kmc --emit c -o -").exits(0).prints(" a_macro_30[");
    header.prints("#define A_MACRO_ALARM 30\n#define a_macro_alarm a_macro_30\n");
    sandbox.run("kitcomp preview a.kmc -s macro:30 -o alarm.png").exits(0);
    sandbox.run("kitcomp preview a.kmc -s macro:Alarm --expect alarm.png").exits(0);
    sandbox.run("kitcomp preview a.kmc -s macro:ALRAM").exits(2).says("ALRAM");
    sandbox.run("kitcomp send a.kmc --macro alarm --port sim").exits(0).prints("macro 30");
}
