//! Pages 8 and 9, and units that differ in address and firmware.

use std::time::Duration;

use kitcomp_device::MacroKind::PowerOn;
use kitcomp_device::Model;
use kitcomp_device::edip::Version;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Panel, SerialUnit, TENTH};

use crate::{image, stored};

const ACK: &[u8] = &[0x06];
const NAK: &[u8] = &[0x15];
const DC1: u8 = 0x11;
const DC2: u8 = 0x12;
const RESTART: &[u8] = b"\x1b&E\0\0\0\0J";

fn unit() -> EdipUnit {
    EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup::default())
}

fn packet(kind: u8, body: &[u8]) -> Vec<u8> {
    let head = [&[kind, body.len() as u8], body].concat();
    [&head[..], &[head.iter().map(|&byte| u32::from(byte)).sum::<u32>() as u8]].concat()
}

fn answer(kind: u8, body: &[u8]) -> Vec<u8> {
    [ACK, &packet(kind, body)].concat()
}

fn raw(unit: &mut EdipUnit, bytes: &[u8]) -> Vec<u8> {
    unit.receive(bytes);
    unit.take_output()
}

fn ask(unit: &mut EdipUnit, kind: u8, body: &[u8]) -> Vec<u8> {
    raw(unit, &packet(kind, body))
}

/// What the unit has for its host after these commands.
fn query(unit: &mut EdipUnit, commands: &[u8]) -> Vec<u8> {
    assert_eq!(ask(unit, DC1, commands), ACK);
    let fetched = ask(unit, DC2, b"S");
    fetched[3..fetched.len() - 1].to_vec()
}

#[test]
fn the_example_is_taken_and_a_wrong_sum_or_length_is_refused_whole() {
    let (mut unit, example) = (unit(), b"\x11\x0a\x1bDL\x1bGD\x00\x00\xef\x7f");
    assert_eq!(raw(&mut unit, &[example, &b"\xdb"[..]].concat()), NAK);
    assert_eq!(ask(&mut unit, DC1, &[b'x'; 65]), NAK);
    assert!(!unit.screen().pixels().contains(&true));
    assert_eq!(raw(&mut unit, &[b"noise", &example[..], b"\xda"].concat()), ACK);
    assert!(unit.screen().get(239, 127));
}

#[test]
fn a_command_may_span_packets_and_answers_wait_to_be_fetched() {
    let mut unit = unit();
    assert_eq!([ask(&mut unit, DC1, b"#SB2,6"), ask(&mut unit, DC1, b"5,66,")], [ACK; 2]);
    assert_eq!(ask(&mut unit, DC2, b"I"), answer(DC2, &[2, 128]));
    assert_eq!(ask(&mut unit, DC2, b"R"), answer(DC2, &[2, 128]));
    assert_eq!(
        [b"S", b"R", b"S"].map(|request| ask(&mut unit, DC2, request)),
        [&b"AB"[..], b"AB", b""].map(|data| answer(DC1, data))
    );
}

#[test]
fn a_full_buffer_refuses_until_there_is_room() {
    let mut unit = unit();
    ask(&mut unit, DC1, b"#X10,");
    assert_eq!([(); 3].map(|()| ask(&mut unit, DC1, &[b'x'; 60])), [ACK, ACK, NAK]);
    assert_eq!(ask(&mut unit, DC2, b"I"), answer(DC2, &[0, 8]));
    unit.advance(TENTH * 10);
    assert_eq!(ask(&mut unit, DC1, &[b'x'; 60]), ACK);
}

#[test]
fn packet_size_and_timeout_are_set_and_told() {
    let mut unit = unit();
    assert_eq!(ask(&mut unit, DC2, b"P"), answer(DC2, &[64, 64, 200]));
    assert_eq!(ask(&mut unit, DC2, b"D\x02\x05"), ACK);
    assert_eq!(ask(&mut unit, DC2, b"P"), answer(DC2, &[64, 2, 5]));
    assert_eq!([query(&mut unit, b"\x1bSB\x03abc"), query(&mut unit, b"")], [&b"ab"[..], b"c"]);
    for (silence, expected) in [(49, &[][..]), (50, ACK)] {
        unit.receive(b"\x11\x20lost");
        unit.advance(Duration::from_millis(silence));
        assert_eq!(ask(&mut unit, DC1, b"#DL"), expected);
        unit.advance(TENTH);
    }
}

#[test]
fn a_unit_with_an_address_answers_only_while_selected_and_a_restart_deselects_it() {
    let mut unit = unit().with_address(3);
    assert_eq!([ask(&mut unit, DC1, b"#DS"), ask(&mut unit, DC2, b"AS\x04"), raw(&mut unit, b"\x11\0\0")], [[]; 3]);
    for deselect in [packet(DC2, b"AD\x03"), packet(DC1, RESTART)] {
        assert_eq!([ask(&mut unit, DC2, b"AS\x03"), ask(&mut unit, DC1, b"#DL"), raw(&mut unit, &deselect)], [ACK; 3]);
        assert_eq!((ask(&mut unit, DC2, b"S"), unit.status().selected), (vec![], false));
    }
    assert!(!unit.screen().get(0, 0));
}

#[test]
fn a_request_may_have_bytes_to_spare() {
    let mut unit = unit().with_address(3);
    assert_eq!([ask(&mut unit, DC2, b"AS\x03\r"), ask(&mut unit, DC1, b"#SB1,65,")], [ACK; 2]);
    assert_eq!(ask(&mut unit, DC2, b"I\r"), answer(DC2, &[1, 128]));
    assert_eq!(raw(&mut unit, &[0x12, 0x02, 0x53, 0x0D, 0x74]), [0x06, 0x11, 0x01, 0x41, 0x53]);
    assert_eq!([ask(&mut unit, DC2, b"R\r"), ask(&mut unit, DC2, b"D\x08\x09\r")], [&answer(DC1, b"A"), ACK]);
    assert_eq!(ask(&mut unit, DC2, b"P\r"), answer(DC2, &[64, 8, 9]));
    assert_eq!(ask(&mut unit, DC2, b"D\x08"), NAK, "but none may be missing");
}

#[test]
fn only_address_7_starts_selected() {
    for address in 0..=7 {
        assert_eq!(ask(&mut unit().with_address(address), DC1, b"#DL") == ACK, address == 7);
    }
    let mut unit = unit().with_address(7);
    assert_eq!(
        [ask(&mut unit, DC2, b"AD\x06"), ask(&mut unit, DC2, b"AD\x07"), ask(&mut unit, DC1, b"#DL")],
        [&[], ACK, &[]]
    );
}

#[test]
fn a_command_gives_an_address_only_while_the_pins_give_0() {
    let image = image(vec![stored(PowerOn, 0, "#KA9,")]);
    for (pins, address) in [(0, 9), (1, 1), (7, 7)] {
        let eeprom = kitcomp_sim::power_on_with(&image).eeprom().clone();
        let mut unit = EdipUnit::new(eeprom, EdipSetup::default()).with_address(pins);
        let answering: Vec<u8> = (0..=255).filter(|&tried| ask(&mut unit, DC2, &[b'A', b'S', tried]) == ACK).collect();
        assert_eq!(answering, [address]);
    }
}

#[test]
fn a_command_gives_an_address() {
    let mut unit = unit();
    assert_eq!(
        [ask(&mut unit, DC1, b"#KA9,"), ask(&mut unit, DC2, b"AD\x08"), ask(&mut unit, DC2, b"AD\x09")],
        [ACK, &[], ACK]
    );
    assert_eq!([ask(&mut unit, DC2, b"I"), ask(&mut unit, DC2, b"AS\x09")], [&[], ACK]);
}

#[test]
fn each_firmware_has_what_the_revision_table_gives_it() {
    for (minor, identity_len, tells_settings, has_outputs) in
        [(2, 0, false, false), (3, 17, false, false), (4, 24, false, false), (5, 24, true, false), (6, 24, true, true)]
    {
        let mut unit = unit().with_firmware(Version::new(1, minor));
        assert_eq!(query(&mut unit, b"#SV")[3..], *format!("EA eDIP240-7 V1.{minor} Rev.B TP+\0").as_bytes());
        let identity = query(&mut unit, b"#YW1,0,#SI");
        assert_eq!(identity.len(), identity_len);
        assert!(
            identity.is_empty() || identity[..8] == [0x1B, b'I', identity_len as u8 - 3, 240, 0, 128, 0, 0x10 + minor]
        );
        assert_eq!(
            (ask(&mut unit, DC2, b"P") != NAK, unit.status().outputs == Some(0x7E)),
            (tells_settings, has_outputs)
        );
        assert_eq!(ask(&mut unit, DC2, b"AS\x07") == ACK, minor >= 3);
    }
}

#[test]
fn a_burn_is_quiet_and_only_a_command_ends_the_fresh_start() {
    let (mut unit, image) = (unit(), image(vec![stored(PowerOn, 0, "#DS#MG1,200,")]));
    for piece in image.to_eep().chunks(64) {
        assert_eq!(ask(&mut unit, DC1, piece), ACK);
        unit.advance(TENTH);
    }
    unit.advance(TENTH * 2);
    ask(&mut unit, DC2, b"S");
    assert_eq!(unit.journal().take_notices(), [""; 0]);
    assert!(unit.is_freshly_restarted() && unit.has_timed_macros() && !unit.still_screen().pixels().contains(&false));
    query(&mut unit, b"#SI");
    assert!(!unit.is_freshly_restarted() && !unit.has_timed_macros());
}
