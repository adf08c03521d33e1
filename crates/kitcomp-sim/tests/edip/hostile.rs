//! Bad bytes never stop the unit.

use kitcomp_device::{Model, Tail};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, SerialUnit, TENTH};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{assert_notice, burned, edip, picture, send};

#[test]
fn every_command_of_the_table_is_known() {
    for spec in Model::EDIP240.commands() {
        let tail = match spec.tail {
            Tail::Picture | Tail::Counted { .. } => "1,1,1,",
            _ => "\r",
        };
        let mut unit = edip(&format!("#{}{}{tail}", spec.letters, "1,".repeat(spec.params.len())));
        let notices = unit.journal().take_notices();
        assert!(
            !notices.iter().any(|text| text.contains("does not know") || text.contains("has no command")),
            "{notices:?}"
        );
    }
}

#[test]
fn a_mistake_is_named_and_the_next_command_works() {
    for (commands, notice) in [
        ("#ZZ0,1,", "`zoomx` must be 1..4"),
        ("#AZ1,0,", "`zoomy` must be 1..4"),
        ("#AE19,", "`frame` must be 0..18"),
        ("#ZV9,", "`mode` must be 1..5"),
        ("#YW8,0,", "no such output"),
        ("#QQ", "has no command"),
        ("#GD1,x", "has no command"),
        ("#MN1,", "macro 1 is empty"),
    ] {
        let mut unit = edip(commands);
        assert_eq!(send(&mut unit, "#SB1,33,"), b"!");
        assert_notice(&mut unit, notice);
    }
}

#[test]
fn ascii_commands_mean_the_same_however_they_are_parted_and_split() {
    let expected = edip("#GP99,2,#RS5,5,9,9,#ZL20,0,a#b\r#UL0,9,1,1,128,c##").screen();
    let (loose, mut unit) = (b"#GP99 2#RS5;5, 9,$09\x1bZL\x14\0a#b\0#UL0,9,1,1,$80;c##", edip(""));
    loose.iter().for_each(|&byte| unit.receive(&[byte]));
    assert!(expected.get(99, 2) && expected.get(9, 9) && expected.get(0, 9));
    assert_eq!(unit.screen(), expected);
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(150))]

    /// Whole commands with odd values, in either form, and a finger among them.
    #[test]
    fn any_commands_and_touches_leave_it_answering(
        pieces in prop::collection::vec((any::<Index>(), prop::array::uniform9(prop_oneof![3 => 0u8..5, 1 => any::<u8>()]), "[ULCR|~@a\\\\]{0,6}", 0..8), 1..60),
    ) {
        let (mut unit, commands) = (burned(vec![picture(1, &["#."]), picture(1, &[".#"])]), Vec::from_iter(Model::EDIP240.commands()));
        for (index, values, text, finger) in pieces {
            let spec = index.get(&commands);
            let tail = if matches!(spec.tail, Tail::Picture | Tail::Counted { .. }) { "\x01\x01\x01".to_owned() } else { text + "\0" };
            unit.receive(&[b"\x1b", spec.letters.as_bytes(), &values[..spec.params.len()], tail.as_bytes()].concat());
            let (x, y) = unit.keys().last().map_or((values[0].into(), values[1].into()), |key| key.at);
            match finger {
                0 | 1 => unit.finger_down(x, y),
                2 => unit.finger_move(i32::from(values[7]) - 2, values[8].into()),
                3 => unit.finger_up(),
                _ => unit.advance(TENTH),
            }
        }
        unit.settle();
        unit.snapshot();
        prop_assert!(send(&mut unit, "#SB1,33,").ends_with(b"!"));
    }

    #[test]
    fn after_any_noise_and_its_timeout_a_packet_is_answered(noise in prop::collection::vec(prop_oneof![0u8..4, 0x11u8..0x13, any::<u8>()], 0..200)) {
        let mut unit = EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup::default());
        unit.receive(&noise);
        unit.advance(TENTH * 26);
        unit.take_output();
        unit.receive(b"\x12\x01\x49\x5c");
        prop_assert_eq!(&unit.take_output()[..3], b"\x06\x12\x02");
    }
}
