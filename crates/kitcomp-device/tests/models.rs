//! The models' facts, against their datasheets.

use kitcomp_bitmap::Builtin;
use kitcomp_device::{ALL_UNITS, Family, MacroKind, Model, Op};

fn model(name: &str) -> &'static Model {
    Model::find(name).unwrap_or_else(|| panic!("{name} is refused"))
}

#[test]
fn every_order_code_that_a_datasheet_prints_names_its_model() {
    for (name, codes) in [
        ("GE128-6N9V24", "GE128-6N9V24"),
        ("GE128-7", "GE128-7KV24"),
        ("GE240-6", "GE240-6KCV24 GE240-6KLWV24 GE240-6KV24"),
        ("GE240-7", "GE240-7K2CV24 GE240-7KCV24 GE240-7KLWV24 GE240-7KV24"),
        ("IC6963", "IC6963 IC6963-PGH"),
        ("KIT160-6", "KIT160-6"),
        ("KIT240-7", "KIT240 KIT240-7 KIT240-7C KIT240-7CTP KIT240-7LED KIT240-7LEDTP KIT240-7LW KIT240-7LWTP"),
        ("eDIP240-7", "eDIP240 eDIP240-7 eDIP240B-7LW eDIP240B-7LWP eDIP240B-7LWTP eDIP240x-7LWTP"),
        ("eDIP240-7", "eDIP240J-7LA eDIP240J-7LATP eDIP240J-7LW eDIP240J-7LWTP"),
    ] {
        for code in codes.split(' ') {
            assert_eq!([code, &format!("EA {code}"), &format!("EA{code}")].map(|code| model(code).name), [name; 3]);
        }
    }
}

#[test]
fn own_characters_come_in_the_printed_numbers() {
    let counts = |name| Builtin::ALL.map(|font| model(name).own_character_count(font.font()));
    assert_eq!(counts("KIT240-7"), [21, 21, 16, 16, 8]);
    assert_eq!(counts("GE128-69"), [16, 12, 10, 8, 4]);
    assert_eq!(counts("eDIP240-7"), [0; 5]);
}

#[test]
fn own_characters_are_unconfirmed_on_the_three_models_that_draw_in_columns() {
    let doubts = |model: &&Model| model.command("E").is_some_and(|spec| !spec.is_confirmed_on(model));
    let names: Vec<_> = Model::all().iter().filter(doubts).map(|model| model.name).collect();
    assert_eq!(names, ["KIT129-6", "KIT120-5", "GE128-6N9V24"]);
}

#[test]
fn a_meaning_is_spelled_as_each_family_does() {
    let [kit, chip, edip] = ["KIT240-7", "GE240-7", "eDIP240-7"].map(model);
    assert_eq!(kit.encode(Op::Select(true), &[ALL_UNITS], &[]).unwrap(), b"\x1bKS\xff");
    assert_eq!(kit.encode(Op::ReadPort, &[kit.all_ports()], &[]).unwrap(), b"\x1bYR\x00");
    assert_eq!(chip.encode(Op::ReadPort, &[chip.all_ports()], &[]).unwrap(), b"X\x08");
    assert_eq!(edip.encode(Op::Send, &[], b"ab").unwrap(), b"\x1bSB\x02ab");
    assert_eq!(chip.encode(Op::Call(MacroKind::Normal), &[1], &[]), None);
    assert_eq!(kit.encode(Op::Point, &[1], &[]), None);
    assert_eq!([kit, chip, edip].map(Model::first_port), [1, 0, 1]);
    let lines = [kit, chip, edip].map(|model| (model.default_baud(), model.has_rts_cts()));
    assert_eq!(lines, [(9600, true), (9600, true), (115_200, false)]);
}

#[test]
fn every_command_has_a_meaning_and_no_two_of_the_edip_share_one() {
    assert!(Family::ALL.iter().flat_map(|family| family.commands()).all(|spec| spec.op != Op::Other));
    for spec in Model::EDIP240.commands() {
        assert_eq!(Model::EDIP240.command_for(spec.op), Some(spec));
    }
}

#[test]
fn a_command_that_changes_settings_has_an_attribute_for_each_parameter() {
    for spec in Model::all().iter().flat_map(Model::commands) {
        let sets = spec.op.sets().map(|(_, attributes)| attributes.len());
        assert!(sets.is_none_or(|count| count == spec.params.len()), "#{}", spec.letters);
    }
}
