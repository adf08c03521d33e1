use std::time::Duration;

use kitcomp_host::Event;
use kitcomp_sim::{Fault, Faults};

use super::buses::{KINDS, Kind};
use super::{BAD_VALUE, Driver, UNSURE, events};
use crate::edip::mock::Traits;
use crate::edip::{SOURCE, moody};

const SECOND: Duration = Duration::from_secs(1);

#[test]
#[ignore = "needs gcc"]
fn a_reading_is_one_packet_with_the_templates_bytes() {
    let (mut application, mock) = Driver::new().on_mock(Kind::I2c, Traits::default(), 0);
    application.bus.faults = Faults::default();
    assert_eq!(application.call('r', 71, "21.5°"), 0);
    let expected = [&b"\x1bRL\x00\x20\xef\x60"[..], b"\x1bZF\x01", b"\x1bZR\xef\x2021.5\xf8\0", b"\x1bBA\x01\x47"];
    assert_eq!(mock.state().log, expected);
    assert_eq!(application.bus.faults.carried(), expected.concat().len() + 4);
}

#[test]
#[ignore = "needs gcc"]
fn a_text_is_only_ever_text() {
    let (mut application, mock) = Driver::new().on_mock(Kind::Uart, Traits::default(), 0);
    let cases: [(&[u8], &[u8]); 6] = [
        (b"a|b~c@d\\", b"a\\|b\\~c\\@d\\\\"),
        (b"\x1bYW\x01\r\n", b"?YW???"),
        ("ü中😀".as_bytes(), b"\x81??"),
        // ESC in two and in three bytes, which UTF-8 forbids; a byte of Latin-1; and a character that is cut short.
        (b"\xc0\x9b\xe0\x80\x9b", b"???"),
        (b"\xb0C\xe2\x82", b"?C?"),
        (b"", b""),
    ];
    for (text, shown) in cases {
        assert_eq!(application.call('r', 0, text), 0);
        assert_eq!(mock.ran("ZR").last().unwrap()[2..], [shown, b"\0"].concat());
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_number_that_its_command_does_not_take_sends_nothing() {
    let (mut application, mock) = Driver::new().on_mock(Kind::Uart, Traits::default(), 0);
    assert_eq!([0, 33].map(|bar| application.call('u', bar, "")), [BAD_VALUE; 2]);
    assert!(mock.state().log.is_empty());
}

#[test]
#[ignore = "needs gcc"]
fn on_a_bad_line_each_macro_and_each_write_to_an_output_runs_once() {
    for (packet, seeds) in [(32, 0..6), (16, 6..8)] {
        let driver = Driver::of(SOURCE, packet, None);
        for (kind, seed) in seeds.flat_map(|seed| KINDS.map(|kind| (kind, seed))) {
            let (mut application, mock) = driver.on_mock(kind, moody(), seed);
            application.bus.faults = Faults::seeded(seed, 20, 6000);
            let mut keys = Vec::new();
            for number in 1..=30 {
                mock.state().tell(&[27, b'A', 1, number]);
                let results = ['m', 'r', 'u'].map(|letter| application.call(letter, number, "21.5"));
                assert_eq!(results, [0; 3], "{kind:?}, seed {seed}");
                keys.extend(events(&mut application, 1));
            }
            application.bus.wait(SECOND);
            keys.extend(events(&mut application, 1));
            assert_eq!(mock.ran("MN"), (1..=30).map(|number| [number]).collect::<Vec<_>>(), "{kind:?}, seed {seed}");
            assert_eq!(mock.ran("YW"), [[1, 1], [1, 0]].repeat(30), "{kind:?}, seed {seed}");
            assert_eq!(keys, (1..=30).map(Event::Key).collect::<Vec<_>>(), "{kind:?}, seed {seed}");
            assert_eq!(mock.state().printed, b"", "{kind:?}, seed {seed}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_macro_runs_once_whichever_byte_goes_wrong() {
    let driver = Driver::new();
    for (kind, fault) in KINDS.into_iter().flat_map(|kind| [(kind, Fault::Drop), (kind, Fault::Flip(2))]) {
        let (mut application, mock) = driver.on_mock(kind, Traits::default(), 0);
        for offset in 0..60 {
            application.bus.faults = Faults::at(offset, fault);
            assert_eq!(application.call('m', 1, ""), 0);
            assert_eq!(mock.ran("MN").len(), offset + 1, "{kind:?}, {fault:?} at {offset}");
            // Receipts do not pile up, though nobody polls.
            assert!(mock.state().unfetched() <= 4);
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn on_spi_a_lost_number_never_runs_another_macro() {
    let (mut application, mock) = Driver::new().on_mock(Kind::Spi, Traits::default(), 0);
    // A look is 10 bytes. Then come the packet's first 2, the receipt's 8, and the macro's 3 letters.
    for _ in 0..256 {
        events(&mut application, 1);
        application.bus.faults = Faults::at(23, Fault::Drop);
        assert_eq!(application.call('m', 1, ""), 0);
        // This makes the receipts' numbers take all values at the first try.
        assert_eq!(application.call('m', 1, ""), 0);
    }
    assert_eq!(mock.ran("MN"), vec![[1]; 512]);
}

#[test]
#[ignore = "needs gcc"]
fn a_macro_is_not_sent_again_if_unread_events_hide_its_receipt() {
    let (mut application, mock) = Driver::new().on_mock(Kind::Uart, Traits::default(), 0);
    mock.state().tell(&b"\x1bA\x01\x05".repeat(30));
    mock.state().traits.loses_answers = 20;
    let results: Vec<i8> = (0..30).map(|_| application.call('m', 1, "")).collect();
    assert!(results.contains(&UNSURE) && results.iter().all(|result| [0, UNSURE].contains(result)));
    assert_eq!((mock.ran("MN").len(), events(&mut application, 1)), (30, vec![Event::Key(5); 30]));
}

#[test]
#[ignore = "needs gcc"]
fn a_text_of_several_packets_is_shown_whole_whichever_byte_is_lost() {
    let (driver, text) = (Driver::new(), ["0123456789abcdefghijklmno"; 3].join("|"));
    for kind in KINDS {
        let mut application = driver.on_simulator(kind);
        let mut screen = |faults| {
            assert_eq!(application.call('r', 0, ""), 0);
            application.bus.faults = faults;
            assert_eq!(application.call('r', 50, &text), 0);
            application.bus.unit.panel().unwrap().still_screen()
        };
        let expected = screen(Faults::default());
        // On SPI the byte that reads the acknowledgement stands in for a lost one, and may happen to be the checksum.
        let fault = if kind == Kind::Spi { Fault::Flip(1) } else { Fault::Drop };
        for offset in 0..115 {
            assert!(screen(Faults::at(offset, fault)) == expected, "{kind:?}, byte {offset}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_timed_macros_that_a_call_starts_go_on() {
    let driver = Driver::of(&format!("{SOURCE}Macro: 3\n#MA 4, 4, 1\nMacro: 4\n#SB 'x'\n"), 32, None);
    let mut application = driver.on_simulator(Kind::Uart);
    assert_eq!(application.call('m', 3, ""), 0);
    for _ in 0..3 {
        application.bus.wait(SECOND);
        assert!(events(&mut application, 1).len() >= 9);
    }
}
