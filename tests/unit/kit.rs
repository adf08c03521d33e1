use kitcomp::SimPort;
use kitcomp_device::Model;
use kitcomp_eeprom::Image;
use kitcomp_serial::{
    Burned, ForeignContent, KitEeprom, Link, LinkSettings, Resident, UnitError, burn_kit, read_eeprom,
};
use kitcomp_sim::{Eeprom, Entry, Fault, Faults, SerialUnit, Unit};

use super::{connect, holds, image, link};

/// Two blocks, with commands among the data that would do harm if they were run.
fn small() -> Image {
    image("Font: 6, 32, 95 INTERN4x6\nMacro: 1\n#X 3\n#S 'noise'\n#ZL 0, 0, 'Some text to fill the second block'")
}

fn older() -> Eeprom {
    Eeprom::holding(Model::DEFAULT, image("Font: 7, 32, 100 INTERN5x6").to_bin())
}

fn blank() -> Eeprom {
    Eeprom::blank(Model::DEFAULT)
}

fn port(eeprom: Eeprom) -> SimPort {
    let mut unit = Unit::new(Model::DEFAULT, eeprom);
    unit.journal().records_commands = true;
    connect(unit)
}

fn burn(port: &mut SimPort, image: &Image) -> Result<Burned, UnitError> {
    burn_kit(&mut link(port), image, ForeignContent::Refuse, &mut |_| ())
}

/// The programming commands that the unit has had since the last call.
fn requests(port: &mut SimPort) -> Vec<String> {
    let request = |entry| match entry {
        Entry::Received { meaning, bytes } if bytes.starts_with(b"\x1b&") => Some(meaning),
        _ => None,
    };
    port.line.unit.journal().take().into_iter().filter_map(request).collect()
}

#[test]
fn a_burn_reads_marks_writes_reads_back_finishes_and_restarts() {
    let (image, mut port) = (small(), port(blank()));
    assert_eq!(burn(&mut port, &image), Ok(Burned::ReadBack));
    assert!(holds(&port, &image));
    let rest = image.used.len() - 256;
    let expected = format!(
        "read 17 bytes at $0000, read 17 bytes at $0000, write 5 bytes at $0000, read 17 bytes at $0000, write 251 bytes at $0005, write {rest} bytes at $0100, \
         read 251 bytes at $0005, read {rest} bytes at $0100, write 1 bytes at $0004, read 17 bytes at $0000, restart"
    );
    assert_eq!(requests(&mut port).join(", "), expected);

    assert_eq!(burn(&mut port, &image), Ok(Burned::AlreadyThere));
    assert!(requests(&mut port).iter().all(|request| request.starts_with("read")));
}

#[test]
fn write_and_read_back_move_little_more_than_twice_the_image() {
    for fonts in ["Font: 5 INTERN8x16", "Font: 5 INTERN8x16\nFont: 4 INTERN8x8\nFont: 3 INTERN6x8"] {
        let (image, mut port) = (image(fonts), port(older()));
        burn(&mut port, &image).unwrap();
        assert!(
            port.line.faults.carried() * 100 <= 110 * 2 * image.used.len(),
            "{} for {}",
            port.line.faults.carried(),
            image.used.len()
        );
        assert_eq!(port.line.overruns, 0);
    }
}

#[test]
fn without_handshake_the_buffer_never_overruns() {
    let (image, mut port) = (small(), port(blank()));
    port.line.handshake = false;
    assert_eq!((burn(&mut port, &image), port.line.overruns), (Ok(Burned::ReadBack), 0));
    assert!(holds(&port, &image));
}

#[test]
fn a_unit_that_drops_cts_too_late_is_burned_in_small_pieces() {
    let (image, mut port) = (small(), port(blank()));
    port.line.cts_margin = 0;
    assert_eq!(burn(&mut port, &image), Ok(Burned::ReadBack));
    assert!(holds(&port, &image) && port.line.overruns > 0);
}

#[test]
fn a_unit_that_does_not_answer_the_read_gets_no_write() {
    let mut eeprom = blank();
    eeprom.programmable = false;
    let mut port = port(eeprom);
    assert_eq!(burn(&mut port, &small()), Err(UnitError::UnknownProtocol));
    let bytes = |entry| if let Entry::Received { bytes, .. } = entry { bytes } else { Vec::new() };
    assert!(!port.line.unit.journal().take().into_iter().flat_map(bytes).any(|byte| byte == b'W'));
}

#[test]
fn foreign_content_is_left_alone_until_it_is_saved() {
    let foreign = Eeprom::holding(Model::DEFAULT, (0..=255).cycle().take(1000).collect());
    let (image, mut port) = (small(), port(foreign.clone()));
    assert_eq!(burn(&mut port, &image), Err(UnitError::ForeignContent));
    assert_eq!(port.line.unit.eeprom(), &foreign);
    port.line.faults = Faults::seeded(1, 4, 2000);
    assert_eq!(read_eeprom(&mut link(&mut port), 2048, &mut |_| ()).unwrap(), foreign.bytes()[..2048]);
    assert_eq!(burn_kit(&mut link(&mut port), &image, ForeignContent::Overwrite, &mut |_| ()), Ok(Burned::ReadBack));
}

#[test]
fn each_kind_of_trouble_has_its_own_error() {
    let attempt = |eeprom: Eeprom, spoil: fn(&mut SimPort)| {
        let mut port = port(eeprom);
        spoil(&mut port);
        burn(&mut port, &small()).unwrap_err()
    };
    assert_eq!(attempt(blank(), |port| port.line.unit_baud = 9600), UnitError::Silence { baud: 115_200 });
    assert_eq!(attempt(blank(), |port| port.line.unit.receive(b"\x1bKD\xff")), UnitError::Silence { baud: 115_200 });
    assert_eq!(attempt(blank(), |port| port.line.cts_margin = usize::MAX), UnitError::HeldOff);
    assert!(matches!(attempt(blank(), |port| port.line.faults = Faults::at(200, Fault::Cut)), UnitError::Lost(_)));

    for mut eeprom in [blank(), older(), Eeprom::holding(Model::DEFAULT, b"KCMP\xff\x01".to_vec())] {
        eeprom.write_protected = true;
        assert_eq!(attempt(eeprom, |_| ()), UnitError::WriteProtected { switch: "DIP switch 6" });
    }
    // Macro 1 starts behind 17 bytes of header and two entries, with ESC.
    let mut worn = blank();
    worn.stuck_at = Some(29);
    assert_eq!(attempt(worn, |_| ()), UnitError::WrongReadBack { address: 29, expected: 0x1B, found: 0x1A });
}

#[test]
fn the_sources_settings_find_a_deselected_unit_at_another_baud_rate() {
    let mut port = port(blank());
    port.line.unit.receive(b"\x1bKA\x05\x1bKD\x05");
    port.line.unit_baud = 19200;
    let mut link = Link::new(
        &mut port,
        Model::DEFAULT,
        LinkSettings { scan_baud: true, address: Some(5), ..LinkSettings::default() },
    );
    assert_eq!(burn_kit(&mut link, &small(), ForeignContent::Refuse, &mut |_| ()), Ok(Burned::ReadBack));
}

fn clean_traffic(image: &Image) -> usize {
    let mut port = port(blank());
    burn(&mut port, image).unwrap();
    port.line.faults.carried()
}

/// The unit stays powered, so it takes the next burn's first bytes for the rest of the cut command.
#[test]
fn after_a_cut_at_any_offset_the_next_burn_repairs_it() {
    let image = small();
    // What was there before matters only until the header is written.
    let cases =
        (0..clean_traffic(&image)).map(|offset| (offset, older())).chain((0..150).map(|offset| (offset, blank())));
    for (offset, before) in cases {
        let mut port = port(before.clone());
        port.line.faults = Faults::at(offset, Fault::Cut);
        let outcome = burn(&mut port, &image);
        let eeprom = port.line.unit.eeprom();
        assert!(
            holds(&port, &image) || (outcome.is_err() && (*eeprom == before || Image::read(eeprom.bytes()).is_err())),
            "cut at {offset}"
        );

        port.line.discard_unsent();
        port.line.faults = Faults::default();
        port.line.handshake = offset % 3 != 0;
        let outcome = burn(&mut port, &image);
        assert!(outcome.is_ok() && holds(&port, &image), "cut at {offset}: {outcome:?}");
    }
}

#[test]
fn whatever_the_line_does_a_burn_ends_right_or_says_that_it_failed() {
    let image = small();
    let traffic = clean_traffic(&image);
    let single = (0..traffic)
        .flat_map(|offset| [Fault::Drop, Fault::Flip(1 << (offset % 8))].map(|fault| Faults::at(offset, fault)));
    let (mut burns, mut successes) = (0, 0);
    for faults in single.chain((0..200).map(|seed| Faults::seeded(seed, 6, 2 * traffic))) {
        let mut port = port(older());
        port.line.faults = faults.clone();
        let succeeded = burn(&mut port, &image).is_ok();
        assert!(!succeeded || holds(&port, &image), "{faults:?}");
        (burns, successes) = (burns + 1, successes + usize::from(succeeded));
    }
    assert!(successes * 100 >= burns * 98, "failing always would pass the check above: {successes} of {burns}");
}

fn restore(port: &mut SimPort, backup: &[u8]) -> Result<Burned, UnitError> {
    KitEeprom::connect(&mut link(port), &mut |_| ())?.burn(backup)
}

#[test]
fn a_restore_ends_right_or_fails_and_the_next_one_repairs_it() {
    let backup: Vec<u8> = (3..251).cycle().take(300).collect();
    let restored = |port: &SimPort| port.line.unit.eeprom().bytes().starts_with(&backup);
    let mut clean = port(older());
    assert_eq!(restore(&mut clean, &backup), Ok(Burned::ReadBack));
    let traffic = clean.line.faults.carried();
    // The steps that differ from an image's are the last.
    for offset in (0..traffic).filter(|offset| offset % 29 == 0 || offset + 70 > traffic) {
        for fault in [Fault::Cut, Fault::Drop, Fault::Flip(1 << (offset % 8))] {
            let mut port = port(older());
            port.line.faults = Faults::at(offset, fault);
            assert!(restore(&mut port, &backup).is_err() || restored(&port), "{fault:?} at {offset}");
            port.line.faults = Faults::default();
            assert!(restore(&mut port, &backup).is_ok() && restored(&port), "{fault:?} at {offset}");
        }
    }
}

/// The KIT160-7's number is one bit from the KIT240-7's, and "finished" one bit from "unfinished".
#[test]
fn no_flipped_bit_hides_an_image_for_another_model() {
    let other = image("KIT160-7\nMacro: 0\n#DS");
    for offset in 9..90 {
        let mut port = port(Eeprom::holding(Model::DEFAULT, other.to_bin()));
        port.line.faults = Faults::at(offset, Fault::Flip(2));
        let resident = KitEeprom::connect(&mut link(&mut port), &mut |_| ()).map(|eeprom| eeprom.resident());
        assert_eq!(resident, Ok(Resident::Image { model: other.program.model, capacity: 16384 }), "at {offset}");
    }
}

#[test]
fn a_unit_that_waits_for_the_largest_picture_is_burned_all_the_same() {
    let (image, mut port) = (small(), port(blank()));
    port.line.unit.receive(b"\x1bUL\0\0\xff\xff");
    assert!(burn(&mut port, &image).is_ok() && holds(&port, &image));
}
