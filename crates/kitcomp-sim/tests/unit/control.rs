use kitcomp_device::MacroKind::{Normal, Port, Touch};
use kitcomp_device::{Family, Model};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, SerialUnit, TENTH, Unit};
use proptest::prelude::*;

use crate::{assert_screen, burned, hex, kit, reply, stored, telling, unit};

#[test]
fn macro_0_runs_at_power_on_and_others_when_called() {
    let mut unit = burned(vec![telling(Normal, 0), telling(Normal, 15), telling(Touch, 1), telling(Port, 2)]);
    assert_eq!(reply(&mut unit, "1B 4D 4E 0F 1B 4D 54 01 1B 4D 50 02"), [0, 15, 1, 2]);
}

#[test]
fn cycles_go_round_or_to_and_fro_until_a_byte_comes() {
    for (bytes, order) in [("1B 4D 41 01 03 05", [1, 2, 3, 1, 2, 3]), ("1B 4D 4A 01 03 05", [1, 2, 3, 2, 1, 2])] {
        let mut unit = burned((1..=3).map(|number| telling(Normal, number)).collect());
        unit.receive(&hex(bytes));
        unit.advance(TENTH * 29);
        assert_eq!(reply(&mut unit, "0D"), order);
        unit.advance(TENTH * 50);
        assert_eq!(unit.take_output(), [0; 0]);
    }
}

#[test]
fn seven_levels_run_and_an_eighth_is_stopped() {
    let chain = (1..=7).map(|number| stored(Normal, number, &[0x1B, b'M', b'N', number + 1]));
    let mut unit = burned(chain.chain([telling(Normal, 8)]).collect());
    assert_eq!((reply(&mut unit, "1B 4D 4E 02"), reply(&mut unit, "1B 4D 4E 01")), (vec![8], vec![]));
    assert!(unit.journal().take_notices()[0].starts_with("macro 1 was stopped"));
}

#[test]
fn endless_macros_are_stopped_and_the_unit_goes_on() {
    let fanning = (0..6).map(|number| stored(Normal, number, &[0x1B, b'M', b'N', number + 1].repeat(100)));
    for items in [
        fanning.chain([stored(Normal, 6, b"\r")]).collect(),
        vec![stored(Normal, 0, b"\x1bMA\0\0\0")],
        vec![stored(Port, 255, b"\x1bYA\x01")],
    ] {
        let mut unit = burned(items);
        assert!(unit.journal().take_notices()[0].ends_with("it seems endless"));
        assert_eq!(reply(&mut unit, "1B 53 04 54 45 53 54"), b"TEST");
    }
}

#[test]
fn a_wait_holds_back_what_follows() {
    let mut unit = kit("1B 58 0A 1B 53 01 21");
    unit.advance(TENTH * 9);
    assert_eq!((unit.take_output(), unit.room()), (vec![], 22 - 4));
    unit.advance(TENTH);
    assert_eq!(unit.take_output(), b"!");
}

#[test]
fn a_deselected_unit_ignores_all_but_its_address() {
    let mut kit = kit("1B 4B 41 01 1B 4B 44 01 1B 44 53 41 1B 26 45 00 00 01 00 57 00 1B 4B 53 02");
    assert_eq!(reply(&mut kit, "1B 53 01 41 1B 4B 53 FF 1B 53 01 42"), b"B");
    assert_screen(&kit, |_, _| false);
    assert_eq!(kit.eeprom().bytes()[0], 0xFF);
    assert_eq!(reply(&mut unit("GE240-7", &[]), "4B 44 00 3F 4B 53 00 58 00"), [1]);
}

#[test]
fn what_cannot_be_drawn_is_state() {
    let mut ge128 = unit("GE128-69", &[]);
    assert_eq!((ge128.status().backlight, ge128.status().buzzer), (Some(false), None));
    ge128.receive(&hex("1B 59 4C 64 1B 44 4B 20 1B 41 53 07 1B 41 43 FF 1B 41 53 6A"));
    ge128.advance(TENTH * 99);
    assert_eq!(ge128.status().to_string(), "backlight on, contrast 32, symbols 106");
    ge128.advance(TENTH);
    assert_eq!(ge128.status().backlight, Some(false));

    let mut kit = kit("1B 4A 0A 1B 59 4C 02 1B 49 57 40 02 01 02");
    assert_eq!(
        (kit.status().buzzer, kit.status().backlight, kit.status().i2c),
        (Some(true), Some(false), Some((0x40, vec![1, 2])))
    );
    kit.advance(TENTH * 10);
    assert_eq!((kit.status().buzzer, reply(&mut kit, "1B 49 52 40 02")), (Some(false), vec![0xFF; 2]));
}

#[test]
fn an_unfinished_image_counts_as_empty() {
    let mut unit = burned(vec![telling(Normal, 0)]);
    assert_eq!(reply(&mut unit, "1B 26 45 04 00 01 00 57 FF 1B 26 45 00 00 00 00 4A"), [0]);
    unit.advance(TENTH);
    assert_eq!(unit.take_output(), [0; 0]);
    assert!(unit.journal().take_notices()[0].contains("did not finish"));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(48))]

    /// Real command letters with arbitrary bytes behind them, split anywhere.
    #[test]
    fn any_bytes_give_the_same_however_they_arrive(
        pieces in prop::collection::vec((any::<prop::sample::Index>(), prop::collection::vec(prop_oneof![0u8..9, any::<u8>()], 0..10)), 1..25),
        chunk in 1usize..9,
    ) {
        for model in ["KIT240-7", "KIT129-6", "GE128-69", "GE240-6", "eDIP240-7"].map(|name| Model::find(name).unwrap()) {
            let commands: Vec<_> = model.commands().collect();
            let escape = &[0x1B][..model.family.uses_escape().into()];
            let bytes: Vec<u8> = pieces.iter().flat_map(|(index, rest)| [escape, index.get(&commands).letters.as_bytes(), rest].concat()).collect();
            let run = |unit: &mut dyn SerialUnit, chunk| {
                bytes.chunks(chunk).for_each(|bytes| unit.receive(bytes));
                unit.advance(TENTH * 100);
                unit.take_output()
            };
            if model.family == Family::Edip {
                let [mut whole, mut split] = [(); 2].map(|()| EdipUnit::new(Eeprom::blank(model), EdipSetup { bare: true, ..EdipSetup::default() }));
                prop_assert_eq!(run(&mut whole, bytes.len()), run(&mut split, chunk));
            } else {
                let [mut whole, mut split] = [(); 2].map(|()| Unit::new(model, Eeprom::blank(model)));
                prop_assert_eq!(run(&mut whole, bytes.len()), run(&mut split, chunk));
                prop_assert_eq!(whole.screen(), split.screen());
            }
        }
    }
}
