use std::time::Duration;

use kitcomp_host::Event;
use kitcomp_sim::{Fault, Faults};

use super::buses::{KINDS, Kind};
use super::{Driver, REFUSED, SILENT, UNKNOWN, events};
use crate::edip::mock::Traits;
use crate::edip::{SOURCE, moody, random_message};

const KEY: &[u8] = b"\x1bA\x01\x05";

#[test]
#[ignore = "needs gcc"]
fn on_a_bad_line_each_event_comes_once() {
    for (packet, seeds) in [(32, 0..6), (16, 6..8)] {
        let driver = Driver::of(SOURCE, packet, None);
        for (kind, seed) in seeds.flat_map(|seed| KINDS.map(|kind| (kind, seed))) {
            let (mut application, mock) = driver.on_mock(kind, moody(), seed);
            application.bus.faults = Faults::seeded(seed, 20, 4000);
            let (mut dice, mut expected, mut found) = (fastrand::Rng::with_seed(seed), Vec::new(), Vec::new());
            for _ in 0..20 {
                for (bytes, events) in (0..dice.u8(..20)).map(|_| random_message(&mut dice)) {
                    mock.state().tell(&bytes);
                    expected.extend(events);
                }
                found.extend(events(&mut application, 1));
            }
            found.extend(events(&mut application, 10));
            assert_eq!(found, expected, "{kind:?}, seed {seed}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn equal_keys_are_all_counted_whichever_byte_goes_wrong() {
    let driver = Driver::new();
    for (kind, fault) in KINDS.into_iter().flat_map(|kind| [(kind, Fault::Drop), (kind, Fault::Flip(2))]) {
        let (mut application, mock) = driver.on_mock(kind, Traits::default(), 0);
        for offset in 0..40 {
            application.bus.faults = Faults::at(offset, fault);
            mock.state().tell(KEY);
            assert_eq!(events(&mut application, 2), [Event::Key(5)], "{kind:?}, {fault:?} at {offset}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_cut_cable_loses_no_key_wherever_it_is_cut() {
    let driver = Driver::new();
    for kind in KINDS {
        let (mut application, mock) = driver.on_mock(kind, Traits::default(), 0);
        // A look, a limit and a fetch of one key are 29 bytes.
        for offset in 0..29 {
            application.bus.faults = Faults::at(offset, Fault::Cut);
            mock.state().tell(KEY);
            assert_eq!([(); 4].map(|()| application.poll()).to_vec(), vec![Err(SILENT); 4], "{kind:?} at {offset}");
            application.bus.faults = Faults::default();
            assert_eq!(events(&mut application, 2), [Event::Key(5)], "{kind:?} at {offset}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_unit_that_has_restarted_is_selected_again_and_overfills_no_buffer() {
    let driver = Driver::of(SOURCE, 32, Some(3));
    let (mut application, mock) = driver.on_mock(Kind::Uart, Traits { address: Some(3), ..Traits::default() }, 0);
    mock.state().restart();
    mock.state().tell(&KEY.repeat(16));
    assert_eq!(events(&mut application, 1), vec![Event::Key(5); 16]);
}

#[test]
#[ignore = "needs gcc"]
fn the_check_of_the_image_loses_no_key() {
    let (mut application, mock) = Driver::new().on_mock(Kind::I2c, Traits::default(), 0);
    for (keys, result) in [(10, 1), (30, UNKNOWN)] {
        mock.state().tell(&KEY.repeat(keys));
        assert_eq!(application.call('c', 0, ""), result);
        assert_eq!(events(&mut application, 2), vec![Event::Key(5); keys]);
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_pixels_of_a_hard_copy_are_no_key() {
    let driver = Driver::of(&format!("{SOURCE}Macro: 3\n#UH 0, 0, 8, 1\n"), 32, None);
    let (mut application, mock) = driver.on_mock(Kind::Spi, Traits { splits_replies: 100, ..Traits::default() }, 0);
    let picture = [b"\x1bUL\x00\x00\x09\x02", KEY].concat();
    mock.state().tell(&[&picture, KEY].concat());
    let expected: Vec<Event> = picture.iter().map(|&byte| Event::Sent(vec![byte])).chain([Event::Key(5)]).collect();
    assert_eq!(events(&mut application, 1), expected);
}

#[test]
#[ignore = "needs gcc"]
fn the_simulators_key_arrives() {
    let driver = Driver::new();
    for kind in KINDS {
        let mut application = driver.on_simulator(kind);
        let panel = application.bus.unit.panel().unwrap();
        panel.finger_down(5, 5);
        panel.finger_up();
        assert_eq!((application.call('c', 0, ""), events(&mut application, 2)), (1, vec![Event::Key(5)]));
    }
}

#[test]
#[ignore = "needs gcc"]
fn no_call_hangs_on_a_unit_that_is_absent_or_refuses_everything() {
    let driver = Driver::new();
    let units = [
        (Traits { is_unplugged: true, ..Traits::default() }, SILENT),
        (Traits { refuses: 100, ..Traits::default() }, REFUSED),
    ];
    for (kind, (traits, error)) in KINDS.into_iter().flat_map(|kind| units.clone().map(|unit| (kind, unit))) {
        let (mut application, mock) = driver.on_mock(kind, Traits::default(), 0);
        mock.state().traits = traits;
        for letter in "spcbmru".chars() {
            let before = application.bus.elapsed;
            assert_eq!(application.call(letter, 1, "21.5"), error, "{kind:?}, {letter}");
            assert!(application.bus.elapsed - before < Duration::from_secs(4), "{kind:?}, {letter}");
        }
        mock.state().traits = Traits::default();
        assert_eq!((application.call('m', 2, ""), mock.ran("MN")), (0, vec![vec![2]]));
    }
}
