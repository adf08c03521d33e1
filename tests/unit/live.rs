use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_bitmap::Bitmap;
use kitcomp_device::Model;
use kitcomp_serial::{Link, LinkSettings, Script, ScriptError, Transport, UnitError, hard_copy, send};
use kitcomp_sim::{Eeprom, Unit};

use super::{connect, image, link};

#[test]
fn calls_are_written_out_and_what_needs_the_eeprom_is_named() {
    let source = "Font: 3 INTERN6x8\nFont: 6 INTERN8x8\nMacro: 0\n#MN 1\n#F 3,1,1\n#F 6,1,1\n#TH 1,1,9,0,''\n#MA 1,2,5\nBytes: 27,'&'\n\
                  Macro: 1\n#MT 9\nTouchMacro: 9\n#DL\nPortMacro: 0\n#DI\nMacro: 7\n#MN 7";
    let program = image(source).program;
    let script = Script::new(&program, 0).unwrap();
    assert_eq!(script.bytes(), b"\x1bDL\x1bF\x03\x01\x01\x1bF\x06\x01\x01\x1bTH\x01\x01\x09\0\0\x1bDL");
    let topics = ["font 6", "touch macros", "`#MA 1, 2, 5`", "a programming command", "port macros"];
    assert_eq!(script.warnings.len(), topics.len());
    assert!(
        script.warnings.iter().zip(topics).all(|(warning, topic)| warning.starts_with(topic)),
        "{:?}",
        script.warnings
    );
    assert!(matches!(Script::new(&program, 7), Err(ScriptError::TooDeep(_))));
    assert!(matches!(Script::new(&program, 8), Err(ScriptError::Undefined(_))));
}

/// The wait fills the buffer with what follows, unless flow control holds that back.
#[test]
fn a_sent_macro_arrives_whole_with_either_kind_of_flow_control() {
    let solid = ["255"; 3 * 24].join(",");
    for source in [
        format!(
            "KIT240-7\nMacro: 0\n#X 30\n#S 'answer'\n#UL 5,6,24,24,{solid}\n#X 5\n#L 2,1\n#ZL 0,40,'A text that is longer than the buffer'"
        ),
        format!("GE128-69\nMacro: 0\n#X 30\n#H 0,0,99,60\n#UL 5,6,24,24,{solid}"),
        format!("GE240-6\nMacro: 0\n#?\n#U 5,6,24,24,{solid}"),
    ] {
        for handshake in [true, false] {
            let program = image(&source).program;
            let mut port = connect(Unit::new(program.model, Eeprom::blank(program.model)));
            port.line.handshake = handshake;
            send(&mut link(&mut port), &Script::new(&program, 0).unwrap()).unwrap();
            let (screen, _) = hard_copy(&mut link(&mut port)).unwrap();
            assert_eq!(
                screen,
                Bitmap::from_fn(screen.width(), screen.height(), |x, y| (5..29).contains(&x) && (6..30).contains(&y))
            );
            assert_eq!((port.line.overruns, port.line.unit.eeprom()), (0, &Eeprom::blank(program.model)));
        }
    }
}

/// Puts a key's code behind the echo, which is two bytes long.
struct Keyed(SimPort, usize);

impl Transport for Keyed {
    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        self.1 += 1;
        if self.1 == 3 { Ok(Some(13)) } else { self.0.receive(timeout) }
    }

    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.0.send(bytes, patience)
    }

    fn has_unsent(&mut self) -> bool {
        self.0.has_unsent()
    }

    fn discard_unsent(&mut self) {
        self.0.discard_unsent();
    }

    fn is_held_off(&mut self) -> bool {
        self.0.is_held_off()
    }

    fn baud(&self) -> u32 {
        self.0.baud()
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.0.set_baud(baud)
    }

    fn elapsed(&self) -> Duration {
        self.0.elapsed()
    }
}

#[test]
fn a_keys_code_ahead_of_a_hard_copy_is_skipped() {
    let model = Model::DEFAULT;
    let mut port = Keyed(connect(Unit::new(model, Eeprom::holding(model, image("Macro: 0\n#DS").to_bin()))), 0);
    let (screen, _) = hard_copy(&mut Link::new(&mut port, model, LinkSettings::default())).unwrap();
    assert_eq!(screen, Bitmap::new(240, 128).inverted());
}
