//! The Arduino example on a simulated Uno, wired to a simulated eDIP. The two share one virtual clock.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use kitcomp_device::Model;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Entry, Panel, SerialUnit};

use crate::support::{Run, Sandbox, repository};

const HEATER_SWITCH: (i32, i32) = (205, 50);

struct Machine {
    board: Child,
    from_board: BufReader<ChildStdout>,
    display: EdipUnit,
    is_heating: bool,
}

impl Machine {
    fn switch_on(sandbox: &Sandbox, eeprom: Eeprom) -> Self {
        let mut command = Command::new(sandbox.path("board"));
        let mut board =
            command.arg(sandbox.path("sketch.elf")).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut from_board = BufReader::new(board.stdout.take().unwrap());
        assert!((&mut from_board).lines().any(|line| line.unwrap() == "running"));
        let mut display = EdipUnit::new(eeprom, EdipSetup::default());
        display.journal().records_commands = true;
        Self { board, from_board, display, is_heating: false }
    }

    /// Gives the commands that the display has got meanwhile.
    fn run(&mut self, milliseconds: u32) -> Vec<String> {
        for _ in 0..milliseconds {
            let answer = self.display.take_output();
            self.board.stdin.as_ref().unwrap().write_all(&[&[answer.len() as u8], &answer[..]].concat()).unwrap();
            let mut head = [0; 2];
            self.from_board.read_exact(&mut head).expect("the sketch has crashed");
            let mut sent = vec![0; head[1].into()];
            self.from_board.read_exact(&mut sent).unwrap();
            self.is_heating = head[0] != 0;
            self.display.receive(&sent);
            self.display.advance(Duration::from_millis(1));
        }
        let meaning = |entry| if let Entry::Received { meaning, .. } = entry { Some(meaning) } else { None };
        self.display.journal().take().into_iter().filter_map(meaning).collect()
    }

    fn press_heater_switch(&mut self) {
        self.display.finger_down(HEATER_SWITCH.0, HEATER_SWITCH.1);
        self.display.finger_up();
        self.run(100);
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        let _ = self.board.kill();
        let _ = self.board.wait();
    }
}

fn temperatures(commands: &[String]) -> Vec<f64> {
    let texts = commands.iter().filter_map(|command| command.strip_prefix("#ZR 214, 1, "));
    texts.map(|text| text.trim_matches('"').parse().unwrap()).collect()
}

#[test]
#[ignore = "needs arduino-core-avr and simavr"]
fn the_sketch_burns_a_blank_unit_shows_a_changing_temperature_and_obeys_a_key() {
    let sandbox = Sandbox::new().with_copy_of("examples", "examples");
    sandbox.run("kitcomp build examples/incubator.kmc --emit driver -o examples/thermostat/incubator.h").exits(0);
    Run::of(Command::new(repository("tests/tools/edip/build_sketch.sh")).current_dir(sandbox.path(""))).exits(0);

    let mut machine = Machine::switch_on(&sandbox, Eeprom::blank(Model::EDIP240));
    assert!(machine.run(5000).iter().any(|command| command.starts_with("write")));
    sandbox.run("kitcomp build examples/incubator.kmc -o image.bin").exits(0);
    assert!(machine.display.eeprom().bytes().starts_with(&sandbox.read("image.bin")));

    let mut machine = Machine::switch_on(&sandbox, machine.display.eeprom().clone());
    let commands = machine.run(1700);
    assert!(!commands.iter().any(|command| command.starts_with("write")) && !machine.is_heating);
    // Each half second takes a fiftieth of the way from 36 degrees to 20.
    assert_eq!(temperatures(&commands), [35.7, 35.4, 35.1]);
    machine.press_heater_switch();
    let commands = machine.run(1000);
    assert!(machine.is_heating && commands.contains(&"#BA 2, 100".to_owned()));
    // Now the way leads to 80 degrees.
    assert_eq!(temperatures(&commands), [36.0, 36.8]);
    machine.press_heater_switch();
    assert!(!machine.is_heating);
}
