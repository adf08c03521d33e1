//! The compiled driver against the simulator. These need gcc, so `driver.sh` runs them.

use kitcomp_sim::{Panel, SerialUnit};

use super::claims;
use super::rig::{Compiled, Program, Project};
use super::twins::{Host, Move, Twins};

fn driven(project: &Project) -> Box<dyn Host> {
    Box::new(Program::of(project).start())
}

impl Host for Compiled {
    fn receive(&mut self, bytes: &[u8]) {
        self.request(&bytes.iter().flat_map(|&byte| [b'r', byte]).collect::<Vec<_>>());
    }

    fn tick(&mut self) {
        self.request(b"t\0");
    }

    fn call(&mut self, number: u8) {
        self.request(&[b'm', number]);
    }

    fn take_written(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.written)
    }

    fn take_told(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.told)
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_examples_work() {
    claims::the_examples_work(&driven);
}

#[test]
#[ignore = "needs gcc"]
fn random_programs_work() {
    claims::rare_states_are_followed(&driven);
    claims::random_programs_work(&driven, 66);
}

#[test]
#[ignore = "needs gcc"]
fn keys_are_told_from_inputs_and_from_what_the_program_sends() {
    claims::keys_are_told_from_inputs(&driven);
    claims::keys_are_told_from_what_the_program_sends(&driven);
}

#[test]
#[ignore = "needs gcc"]
fn a_restarted_or_used_unit_is_put_back_as_after_power_on() {
    claims::a_restart_is_noticed(&driven);
    claims::a_used_unit_is_put_back_as_after_power_on(&driven);
}

#[test]
#[ignore = "needs gcc"]
fn a_unit_that_comes_late_or_has_lost_power_is_started() {
    let panel = Project::example("panel.kmc");
    let mut twins = Twins::new(&panel, &driven);
    for (host, silent_ticks) in [(Some(driven(&panel)), 0), (Some(driven(&panel)), 50), (None, 1), (None, 50)] {
        twins.blank = panel.blank();
        if let Some(host) = host {
            twins.host = host;
        }
        (0..silent_ticks).for_each(|_| twins.host.tick());
        twins.host.take_written();
        twins.burned = panel.burned();
        for _ in 0..40 {
            twins.tick();
            twins.converse();
        }
        twins.play(&[Move::Down(51), Move::Up]);
    }
}

#[test]
#[ignore = "needs gcc"]
fn no_call_is_lost_to_a_long_wait() {
    let project = Project::of("Macro: 0\n#X 200\nMacro: 1\n#YW 1, 2\n");
    let mut twins = Twins::new(&project, &driven);
    (0..11).for_each(|_| twins.host.call(1));
    twins.converse();
    assert_eq!(twins.blank.status().outputs, Some(0xFE));
}

#[test]
#[ignore = "needs gcc"]
fn data_may_be_longer_than_two_bytes_can_count() {
    let screen =
        |number: u8| format!("Macro: {number}\n#U 0, 0, 240, 128, {{{}}}\n", format!("{number:02X}").repeat(30 * 128));
    let project = Project::of(&format!("GE240-7\n{}", (0..20).map(screen).collect::<String>()));
    let mut twins = Twins::new(&project, &driven);
    twins.play(&[5, 17, 19].map(Move::Call));
    assert!(twins.blank.screen().get(3, 0) && twins.blank.take_output().is_empty());
}

#[test]
#[ignore = "needs gcc"]
fn a_unit_without_keys_is_started_even_in_the_middle_of_a_picture() {
    for (model, command) in [("GE240-7", "#U"), ("GE128-69", "#UL")] {
        let pixels: String = (0..256).map(|index| format!("{:02X}", 0x11 * (1 + index % 13))).collect();
        let project = Project::of(&format!("{model}\nMacro: 0\n{command} 0, 0, 64, 32, {{{pixels}}}\n"));
        let start = Program::of(&project).start().written.clone();
        for unsent in 240..250 {
            let mut blank = project.blank();
            blank.receive(&start[..start.len() - unsent]);
            blank.receive(&start);
            assert!(blank.still_screen() == project.burned().still_screen(), "{model}, {unsent}");
        }
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs gcc"]
fn the_panel_works_on_a_blank_unit_in_real_time() {
    let sandbox = crate::support::Sandbox::copy_of("examples");
    sandbox.run("kitcomp build panel.kmc --emit driver --prefix lcd -o lcd.h").exits(0);
    let (app, sim) = (
        Program::around(&String::from_utf8(sandbox.read("lcd.h")).unwrap()),
        super::terminal::plug_in(&sandbox, "KIT240-7"),
    );
    let out = std::fs::File::create(sandbox.path("out")).unwrap();
    // It ends by itself once the simulator has gone.
    let mut child = std::process::Command::new(app.path()).arg(&sim.first_line).stdout(out).spawn().unwrap();
    let steps = super::terminal::work_the_panel(&sim);
    crate::support::eventually(|| sandbox.read("out") == b"R1\rR0\r");
    child.kill().and_then(|()| child.wait()).unwrap();
    let fetched = sandbox.run("kitcomp screenshot --port ./port -o -").exits(0).bytes;
    assert!(fetched == sandbox.run(&format!("kitcomp preview panel.kmc --step {steps} -o -")).exits(0).bytes);
}
