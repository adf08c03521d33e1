//! Looking for a unit must not change the screen of one of another family.

use kitcomp::SimPort;
use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Family, Model};
use kitcomp_serial::{
    Flow, ForeignContent, Link, LinkSettings, Script, UnitError, burn_edip, burn_kit, hard_copy, hard_copy_of_any,
    read_eeprom, send,
};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Unit};

use super::{connect, image, link, model, screen};

type Operation = fn(&mut Link, &'static Model) -> Result<(), UnitError>;

/// Everything that probes, with the model that it takes the unit for.
fn operations() -> Vec<(&'static Model, Operation)> {
    let draw: Operation =
        |link, model| send(link, &Script::new(&image(&format!("{model}\nMacro: 0\n#DS")).program, 0).unwrap());
    let screenshot: Operation = |link, _| hard_copy(link).map(drop);
    let mut all: Vec<(_, Operation)> = vec![
        (Model::DEFAULT, |link, _| {
            burn_kit(link, &image("Macro: 0\n#DS"), ForeignContent::Overwrite, &mut |_| ()).map(drop)
        }),
        (Model::DEFAULT, |link, _| read_eeprom(link, 256, &mut |_| ()).map(drop)),
        (Model::EDIP240, |link, _| burn_edip(link, &image("eDIP240-7"), &mut |_| ()).map(drop)),
    ];
    all.extend(
        ["KIT240-7", "GE240-7", "eDIP240-7"]
            .into_iter()
            .flat_map(|name| [draw, screenshot].map(|it| (model(name), it))),
    );
    all
}

/// One of each kind, with a line drawn, and the top left pixel as given.
fn units(corner: bool) -> Vec<SimPort> {
    let kit = |name| connect(Unit::new(model(name), Eeprom::blank(model(name))));
    let edip = |bare| connect(EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup { bare, ..EdipSetup::default() }));
    let mut ports = vec![kit("KIT240-7"), kit("GE128-69"), kit("GE240-7"), edip(false), edip(true)];
    for port in &mut ports {
        let model = port.line.unit.model();
        let line = if model.family == Family::Edip { "GD" } else { "G" };
        let program = image(&format!("{model}\nMacro: 0\n#{line} {}, 0, 100, 60", u8::from(!corner))).program;
        send(&mut link(port), &Script::new(&program, 0).unwrap()).unwrap();
        assert_eq!(screen(port).get(0, 0), corner);
    }
    ports
}

/// The screen once a letter has gone to the terminal. This shows a cursor that has moved, or a command left open.
fn screen_after_a_letter(port: &mut SimPort) -> Bitmap {
    port.line.unit.receive(b"\0w");
    screen(port)
}

#[test]
fn a_unit_of_another_family_is_named_and_left_as_it_is() {
    let untouched: Vec<_> = units(true).iter_mut().map(screen_after_a_letter).collect();
    for (assumed, operation) in operations() {
        for (flow, address) in [(Flow::RtsCts, None), (Flow::None, Some(b'D'))] {
            for (mut port, untouched) in units(true).into_iter().zip(&untouched) {
                let connected = port.line.unit.model();
                if connected.family == assumed.family {
                    continue;
                }
                let settings = LinkSettings { flow, address, scan_baud: true };
                let outcome = operation(&mut Link::new(&mut port, assumed, settings), assumed);
                let case = format!("{connected} taken for {assumed}, {settings:?}: {outcome:?}");
                let name = match connected.family {
                    Family::Kit => "a KIT",
                    Family::Ic6963 => "an IC6963 or GE unit with 240x128",
                    Family::Edip => "an eDIP",
                };
                assert!(matches!(&outcome, Err(UnitError::WrongUnit(reason)) if reason.contains(name)), "{case}");
                assert!(screen_after_a_letter(&mut port) == *untouched, "{case}");
                assert_eq!(port.line.unit.eeprom(), &Eeprom::blank(connected), "{case}");
            }
        }
    }
}

/// The first pixel and the IC6963's port are among what tells the families apart.
#[test]
fn a_screenshot_finds_out_what_is_there_and_changes_nothing() {
    for (corner, inputs) in [(false, 0), (false, 0xFF), (true, 0), (true, 0xFF)] {
        for (mut port, mut twin) in units(corner).into_iter().zip(units(corner)) {
            port.line.unit.panel().unwrap().set_inputs(inputs);
            let (copy, found) =
                hard_copy_of_any(&mut Link::new(&mut port, Model::DEFAULT, LinkSettings::default())).unwrap();
            assert_eq!(found.family, port.line.unit.model().family);
            assert!(copy == screen(&mut twin), "{found}");
            assert!(screen_after_a_letter(&mut port) == screen_after_a_letter(&mut twin), "{found}");
        }
    }
}

/// It reads all the questions only after they have been given up.
#[test]
fn a_kit_that_is_busy_prints_none_of_the_questions() {
    let busy =
        || connect(Unit::new(Model::DEFAULT, Eeprom::holding(Model::DEFAULT, image("Macro: 0\n#X 100").to_bin())));
    let (mut port, mut twin) = (busy(), busy());
    let settings = LinkSettings { flow: Flow::None, ..LinkSettings::default() };
    port.line.handshake = false;
    assert!(hard_copy(&mut Link::new(&mut port, Model::EDIP240, settings)).is_err());
    let [asked, left_alone] = [&mut port, &mut twin].map(|port| {
        port.line.unit.panel().unwrap().settle();
        // What overran its buffer may have been the end of an echo.
        port.line.unit.receive(&[0; 66]);
        screen_after_a_letter(port)
    });
    assert!(asked == left_alone);
}

#[test]
fn a_burn_that_changes_nothing_leaves_the_screen_alone() {
    let filled = image("Macro: 0\n#DS");
    let mut port = connect(Unit::new(Model::DEFAULT, Eeprom::holding(Model::DEFAULT, filled.to_bin())));
    burn_kit(&mut link(&mut port), &filled, ForeignContent::Refuse, &mut |_| ()).unwrap();
    assert!(screen(&mut port) == Bitmap::new(240, 128).inverted());
}

#[test]
fn an_adapter_that_echoes_is_named_whatever_is_behind_it() {
    for (assumed, operation) in operations() {
        for (mut port, has_power) in
            units(true).into_iter().map(|port| (port, true)).chain([(units(true).remove(0), false)])
        {
            let before = screen(&mut port);
            port.line.echoes = true;
            if !has_power {
                port.line.unit_baud = 1200;
            }
            let outcome = operation(&mut Link::new(&mut port, assumed, LinkSettings::default()), assumed);
            assert_eq!(outcome, Err(UnitError::Echo), "{} taken for {assumed}", port.line.unit.model());
            assert!(screen(&mut port) == before);
        }
    }
}

#[test]
fn a_kit_in_the_middle_of_an_echo_is_no_echoing_adapter() {
    for count in [9, 12, 200, 0] {
        let mut port = units(true).remove(0);
        port.line.unit.receive(&[0x1B, b'S', count]);
        assert!(hard_copy(&mut link(&mut port)).unwrap().0 == screen(&mut port), "{count}");
    }
}

#[test]
fn a_kit_or_edip_that_is_expected_gets_only_commands_that_it_has() {
    for mut port in units(true).into_iter().filter(|port| port.line.unit.model().family != Family::Ic6963) {
        hard_copy(&mut link(&mut port)).unwrap();
        let journal = port.line.unit.journal().take();
        assert!(journal.is_empty(), "{journal:?}");
    }
}
