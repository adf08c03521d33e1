//! What is sent, and what is reported.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::{Content, Image, Names, Slot};
use kitcomp_host::{Cable, Plan, PlanError, Player, Script};
use kitcomp_sim::{Eeprom, Panel, SerialUnit, power_on};

use super::random::Case;
use super::rig::Project;
use crate::support::{Sandbox, hex};

const FONT: &str = "Font: 6 <small.fxt>\n";
const OWN: &str = "#E 1, {0102030405060708}\n";

fn sent(source: &str, number: u8) -> Vec<u8> {
    Script::new(&Project::of(source).image.program, number).unwrap().bytes()
}

fn problems(source: &str) -> Vec<(Slot, String)> {
    Project::of(source).plan().problems().iter().map(|problem| (problem.slot, problem.message.clone())).collect()
}

#[test]
fn an_added_font_becomes_areas_or_pictures() {
    // The block is one area, and the L two.
    let set = "1B 52 53 0A 14 0F 16   1B 52 53 10 14 11 16   1B 52 53 12 16 13 16";
    assert_eq!(sent(&format!("{FONT}Macro: 0\n#F 6, 2, 1\n#ZL 10, 20, 'AB'\n"), 0), hex(set));
    let replaced = "1B 4C 04 01   1B 55 4C 0A 14 02 03 80 80 C0";
    assert_eq!(sent(&format!("{FONT}Macro: 0\n#F 6, 1, 1\n#L 4, 1\n#ZL 10, 20, 'B'\n"), 0), hex(replaced));
    // Macro 0 has chosen the font and both modes.
    let patterned = "1B 56 03   1B 52 4D 0A 14 0C 16 05   1B 56 02";
    assert_eq!(
        sent(&format!("{FONT}Macro: 0\n#F 6, 1, 1\n#L 3, 5\n#V 2\nMacro: 1\n#ZL 10, 20, 'A'\n"), 1),
        hex(patterned)
    );
}

#[test]
fn a_copy_of_a_built_in_font_is_the_units_own() {
    assert_eq!(
        sent("Font: 9, 32, 90 INTERN8x16\nMacro: 0\n#F 9, 1, 1\n#ZL 1, 2, 'A'\n", 0),
        hex("1B 46 05 01 01 1B 5A 4C 01 02 41 00")
    );
}

#[test]
fn the_unit_writes_what_it_can_of_a_text_with_an_added_character() {
    let project =
        Project::of("Font: 3 INTERN6x8\nMacro: 0\n#E 1, {F8F8F8F8F8F8F8F8}\n#L 3, 1\n#ZZ 50, 2, '21 °C', 1\n");
    let script = Script::new(&project.image.program, 0).unwrap();
    let pieces = script.pieces(usize::MAX);
    assert_eq!((&pieces[2].bytes[..], script.warnings.len()), (&b"\x1bZZ\x32\x0221  C\x01\0"[..], 0));
    let mut blank = project.blank();
    blank.receive(&script.bytes());
    assert_eq!(blank.screen(), project.burned().screen());
}

#[test]
fn any_bytes_can_be_lowered_and_played() {
    let mut rng = fastrand::Rng::with_seed(13);
    for seed in 0..44 {
        let mut program = Case::new(seed, true).project.image.program;
        for item in &mut program.items {
            if let Content::Macro(bytes) = &mut item.content {
                bytes
                    .iter_mut()
                    .for_each(|byte| *byte = [*byte, rng.u8(..), 0, 255][rng.usize(..40).saturating_sub(36)]);
            }
        }
        let plan = Plan::new(&program).unwrap();
        assert!(kitcomp_host::driver(&plan, &Names::default(), &"lcd".parse().unwrap()).ends_with("#endif\n"));
        // Whatever was left out, the rest is whole commands.
        let mut unit = power_on(program.model, Eeprom::blank(program.model));
        unit.receive(&Player::new(plan, Cable::new(Duration::ZERO, true)).advance(Duration::ZERO).unwrap());
        assert!(unit.journal().take_notices().iter().all(|notice| !notice.contains("no command")), "{seed}");
    }
}

#[test]
fn a_sent_macro_of_a_random_program_draws_as_on_a_burned_unit() {
    for seed in 200..233 {
        // Only what macro 0 itself draws is sent.
        let mut project = Case::new(seed, false).project;
        let mut program = project.image.program.clone();
        program.items.retain(|item| !matches!(item.slot, Slot::Macro(MacroKind::Port, _)));
        project.image = Image::build(program, None).unwrap();
        let (mut burned, mut blank) = (project.burned(), project.blank());
        let script = Script::new(&project.image.program, 0).unwrap();
        script.pieces(17).iter().for_each(|piece| blank.receive(&piece.bytes));
        burned.settle();
        blank.advance(Duration::from_secs(60));
        assert_eq!(
            (blank.still_screen(), blank.take_output()),
            (burned.still_screen(), burned.take_output()),
            "{seed}"
        );
    }
}

#[test]
fn an_edips_stored_fonts_and_pictures_are_sent_as_pictures() {
    for (mode, angle) in (1..=5).flat_map(|mode| [(mode, 0), (mode, 1)]) {
        let project = Project::of(&format!(
            "eDIP240-7\nFont: 9 <small.fxt>\nMacro: 1\n#RM 0, 0, 60, 60, 3\n#ZF 9\n#ZZ 3, 2\n#ZY 4\n#ZV {mode}\n#ZW {angle}\n#UZ 2, 2\n#UW 1\n\
             #ZC 14, 12, 'AB~A~@B@|BCA'\n#UL 90, 9, 3, 1, $A0\n#ZF 0\n#ZL 99, 50, 'ROM'\n"
        ));
        let script = Script::new(&project.image.program, 1).unwrap();
        assert_eq!(script.warnings, [""; 0]);
        let mut burned = power_on(project.model(), Eeprom::holding(project.model(), project.image.to_bin()));
        let mut blank = power_on(project.model(), Eeprom::blank(project.model()));
        burned.receive(b"\x1bMN\x01");
        blank.receive(&script.bytes());
        for _ in 0..2 {
            assert_eq!(blank.screen(), burned.screen(), "{mode} {angle}");
            [&mut burned, &mut blank].into_iter().for_each(|unit| unit.advance(Duration::from_millis(700)));
        }
    }
    let labelled = Project::of("eDIP240-7\nFont: 9 <small.fxt>\nMacro: 1\n#AF 9\n#AT 0, 0, 50, 20, 1, 0, 'CAB'\n");
    assert!(Script::new(&labelled.image.program, 1).unwrap().warnings[0].starts_with("font 9 needs the EEPROM"));
}

#[test]
fn what_cannot_be_lowered_is_a_problem() {
    for (source, number, words) in [
        (format!("{FONT}Macro: 0\n#F 6, 1, 1\n#E 1, 1, 2, 3\n"), 0, "own character is left out"),
        (format!("{FONT}Macro: 0\n{OWN}#F 6, 1, 1\nMacro: 1\n#ZL 0, 0, 1\n"), 1, "stays blank"),
        (format!("{FONT}Macro: 0\n{OWN}#FT 6\nMacro: 1\nBytes: 1\n"), 1, "stays blank"),
        (format!("{FONT}Macro: 0\n#FT 6\n#QM 1\n"), 0, "the cursor loses this pattern"),
        (
            format!("KIT160-6\n{FONT}Macro: 0\n#F 6, 1, 1\n#MN 2\nMacro: 2\n#NH 0, 0, 1, 'A|B'\n"),
            2,
            "no published clipboard",
        ),
        ("Macro: 0\n#KD 255\n".to_owned(), 0, "must listen"),
        ("Macro: 0\nBytes: 27, '~'\n".to_owned(), 0, "no published command"),
        ("Macro: 0\nBytes: 27, 'V', 9\n".to_owned(), 0, "out of range"),
    ] {
        let found = problems(&source);
        assert!(
            matches!(&found[..], [(slot, message)] if slot.number() == Some(number) && message.contains(words)),
            "{source}{found:?}"
        );
    }
}

#[test]
fn a_font_that_cannot_be_in_force_makes_no_problem() {
    let heading = "Macro: 1\n#F 6, 1, 1\n#ZL 0, 0, 'A'\n";
    assert_eq!(problems(&format!("{FONT}Macro: 0\n{OWN}#MN 1\n#F 3, 1, 1\n{heading}TouchMacro: 1\n#ZL 0, 0, 1\n")), []);
    assert_eq!(problems(&format!("{FONT}Macro: 0\n{OWN}#MN 1\n{heading}")), []);
}

#[test]
fn menus_that_all_lead_to_one_another_are_followed_within_the_budget() {
    let fonts: String = (6..16).map(|number| format!("Font: {number}, 65, 66 INTERN6x8\n")).collect();
    let choice = |number: u8| format!("Macro: {number}\n#F {0}, 1, 1\n#FT {0}\n#NM 1\n", number % 15 + 1);
    let (items, choices) = (["a"; 80].join("|"), (1..=80).map(choice).collect::<String>());
    let source = format!("{fonts}Macro: 0\n{OWN}#NH 0, 0, 1, '{items}'\n{choices}TouchMacro: 1\n#NM 1\nBytes: 1\n");
    assert!(problems(&source).iter().all(|(_, message)| !message.contains("warnings may be missing")));
}

#[test]
fn a_walk_that_runs_out_of_its_budget_says_so() {
    // Each macro moves the cursor to a place of its own, so no two calls find the same settings.
    let level = |number: usize| {
        let calls: String = (0..40).map(|_| format!("#MN {}\nBytes: 'A'\n", number + 1)).collect();
        format!("Macro: {number}\n{calls}")
    };
    let levels: String = (1..=6).map(level).collect();
    let source = format!("{FONT}Macro: 0\n#FT 6\nPortMacro: 1\n#YW 1, 0\n{levels}Macro: 7\nBytes: 'B'\n");
    let plan = Project::of(&source).plan();
    assert!(plan.delays().iter().any(|delay| delay.message.contains("warnings may be missing")));
}

#[test]
fn a_plan_needs_a_kit_and_a_spare_code() {
    assert_eq!(Plan::new(&Project::of("eDIP240-7\n").image.program).err(), Some(PlanError::Edip));
    let keys = |last: u8| (61..=last).map(|code| format!("#TH 1, 1, {code}, 0, ''\n")).collect::<String>();
    let plan = |last| Plan::new(&Project::of(&format!("Macro: 0\n{}", keys(last))).image.program).err();
    assert_eq!((plan(254), plan(255)), (None, Some(PlanError::NoSpareCodes)));
}

#[test]
fn a_problem_stands_at_its_source_line_and_can_be_allowed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#DL\nBytes: 27, '~'\n");
    for command in ["build a.kmc --emit driver", "send a.kmc --port sim"] {
        sandbox.run(&format!("kitcomp {command}")).exits(0).says("a.kmc:3:").says("W028");
        assert!(!sandbox.run(&format!("kitcomp {command} -A needs-eeprom")).exits(0).stderr.contains("W028"));
    }
}

#[test]
fn send_takes_a_macros_name() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.run("kitcomp send panel.kmc --port sim --macro economy").exits(0).prints("sent macro 11 (ECONOMY)");
    sandbox.run("kitcomp send panel.kmc --port sim --macro LAYUOT").exits(2).says("the nearest is LAYOUT");
    sandbox.run("kitcomp send panel.kmc --port sim --macro 256").exits(2).says("0 to 255");
}

#[test]
fn send_draws_the_power_on_macro_unless_there_is_a_macro_0() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.run("kitcomp send incubator.kmc --port sim").exits(0).prints("sent power-on macro");
    sandbox.run("kitcomp send panel.kmc --port sim --macro power-on").exits(0).prints("sent macro 0");
    // `#DL` and `#DI` take three bytes each.
    sandbox.write("both.kmc", "eDIP240-7\nPowerOnMacro:\n#DL\n#MN 0\nMacro: 0\n#DI\n");
    sandbox.run("kitcomp send both.kmc --port sim").exits(0).prints("sent macro 0").prints(": 3 bytes");
    sandbox.run("kitcomp send both.kmc --port sim -m Power-On").exits(0).prints("sent power-on").prints(": 6 bytes");
    sandbox.write("none.kmc", "eDIP240-7\nMacro: 1\n#DI\n");
    sandbox.run("kitcomp send none.kmc --port sim").exits(1).says("power-on macro is not defined");
}

#[test]
fn a_driver_names_constants_and_stores_each_thing_once() {
    let sandbox = Sandbox::new();
    let picture = "#UL 0, 0, 8, 4, {C1C2C3C4}\n";
    sandbox.write(
        "a-b.kmc",
        format!("PAGE = 30\nlow = -4\nIMPLEMENTATION = 1\nMacro: 0\n#MN PAGE\n#MN PAGE\n{picture}Macro: PAGE\n#G $D1, 2, $D1, 3\n{picture}"),
    );
    sandbox.run("kitcomp build a-b.kmc --emit driver").exits(0);
    let header = String::from_utf8(sandbox.read("a-b.h")).unwrap();
    for line in
        ["#define A_B_PAGE 30\n", "#define A_B_MACRO_PAGE 30\n", "#define A_B_LOW (-4)\n", "void a_b_tick(void);"]
    {
        assert!(header.contains(line), "{line}");
    }
    assert!(!header.contains("#define A_B_IMPLEMENTATION") && !header.contains("#include"));
    assert_eq!((header.matches("0xC3,").count(), header.matches("0xD1,").count()), (1, 2));
}
