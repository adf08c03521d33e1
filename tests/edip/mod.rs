//! A host for a burned eDIP: `run` and the C driver, against a unit from the datasheet and against the simulator.

#[path = "../tools/edip/mod.rs"]
mod driver;
mod mock;
mod remote;

use std::path::Path;
use std::time::Duration;

use kitcomp_compiler::{MemoryFiles, Options, compile_mapped};
use kitcomp_eeprom::template::Template;
use kitcomp_eeprom::{Image, Names};
use kitcomp_host::Event;

use self::mock::Traits;

/// Each macro switches an output, so none may run twice.
const SOURCE: &str = r#"eDIP240-7
PACKET = 7  ; the driver has a use for this name
CodeTable: CP437
Font: 1, EDIP10
Template: READING, !TEXT! = "1°ü", LEVEL = 0
  #RL 0, 32, 239, 96
  #ZF 1
  #ZR 239, 32, !TEXT!
  #BA 1, LEVEL
Template: PULSE, BAR = 1
  #YW 1, 1
  #BA BAR, 100
  #YW 1, 0
PowerOnMacro:
  #TC 0
  #BR 1, 0, 100, 239, 120, 0, 100, 0, 1
  #AT 0, 0, 40, 20, 5, 0, "CGo"
Macro: 1
  #YW 1, 1
Macro: 2
  #YW 1, 0
"#;

struct Project {
    image: Image,
    names: Names,
    templates: Vec<Template>,
}

impl Project {
    fn of(source: &str) -> Self {
        let files = MemoryFiles::default().with("a.kmc", source);
        let (compilation, map) = compile_mapped(Path::new("a.kmc"), &files, &Options::default());
        let image = compilation.image.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics));
        Self { image, names: map.names().clone(), templates: map.live().unwrap().templates().to_vec() }
    }
}

/// A unit that loses, refuses and splits a good part of everything, and is slow with its macros.
fn moody() -> Traits {
    let macro_time = Duration::from_millis(250);
    Traits { loses_packets: 6, loses_answers: 6, refuses: 8, splits_replies: 50, macro_time, ..Traits::default() }
}

/// Something that a unit may send, as page 16 gives it, and the events that it is.
fn random_message(dice: &mut fastrand::Rng) -> (Vec<u8>, Vec<Event>) {
    // Values that are also bytes of the protocol are the likeliest to go wrong.
    let [value, other] =
        [(); 2].map(|()| if dice.bool() { [27, 17, 18, 6, 21, 255][dice.usize(..6)] } else { dice.u8(..) });
    let own = |bytes: &[u8]| (bytes.to_vec(), bytes.iter().map(|&byte| Event::Sent(vec![byte])).collect());
    match dice.u8(..7) {
        // Equal keys in a row cannot be told from a repeated answer by their bytes.
        0 | 1 => (vec![27, b'A', 1, 5], vec![Event::Key(5)]),
        2 => (vec![27, b'N', 1, value], vec![Event::Menu(value)]),
        3 => (vec![27, b'B', 2, 27, value], vec![Event::Bar { number: 27, value }]),
        4 => (vec![27, b'H', 3, 2, value, other % 128], vec![Event::Touch { phase: 2, x: value, y: other % 128 }]),
        5 => own(b"\x1bAOK"),
        _ => own([&b"\x1bA"[..], b"\x1b", b"\x1bX\x02\x05\x01", b"\x1bUL"][dice.usize(..4)]),
    }
}
