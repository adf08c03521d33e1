use kitcomp_bitmap::Bitmap;
use kitcomp_serial::{Script, ScriptError, hard_copy, send};
use kitcomp_sim::{Eeprom, Unit};

use super::{connect, image, link};

#[test]
fn calls_are_written_out_and_what_will_not_run_is_named() {
    let source = "Font: 3 INTERN6x8\nFont: 6 INTERN8x8\nMacro: 0\n#MN 1\n#F 3,1,1\n#F 6,1,1\n#TH 1,1,9,0,''\n#MA 1,2,5\nBytes: 27,'&'\n\
                  Macro: 1\n#MT 9\nTouchMacro: 9\n#DL\nPortMacro: 0\n#DI\nMacro: 7\n#MN 7";
    let program = image(source).program;
    let script = Script::new(&program, 0).unwrap();
    assert_eq!(script.bytes(), b"\x1bDL\x1bF\x03\x01\x01\x1bF\x04\x01\x01\x1bTH\x01\x01\x09\0\0\x1bDL");
    let unplayed =
        "touch macros, port macros and cyclic macros, but for the first, will not run; `kitcomp run` plays them";
    assert_eq!(script.warnings, ["a programming command is left out", unplayed]);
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
