//! The compiled driver against the simulator. These need gcc, so `driver.sh` runs them.

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

use kitcomp_sim::SerialUnit;

use super::claims;
use super::project::Project;
use super::twins::{Host, Move, Twins};
use crate::support::{Run, Sandbox, hex, repository};

struct Driven {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
    written: Vec<u8>,
    told: Vec<u8>,
    _sandbox: Sandbox,
}

/// Builds `driver.c` around the sandbox's `lcd.h`.
fn application(sandbox: &Sandbox) -> PathBuf {
    let mut gcc = Command::new("gcc");
    gcc.args([
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-pedantic",
        "-fsanitize=undefined",
        "-fno-sanitize-recover",
        "-I.",
        "-o",
        "app",
    ]);
    Run::of(gcc.arg(repository("tests/tools/driver.c")).current_dir(sandbox.path(""))).exits(0);
    sandbox.path("app")
}

fn driven(project: &Project) -> Box<dyn Host> {
    let sandbox = Sandbox::new();
    sandbox.write("lcd.h", kitcomp_host::driver(&project.plan(), &project.names, &"lcd".parse().unwrap()));
    let mut child = Command::new(application(&sandbox)).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut driven = Driven { child, lines, written: Vec::new(), told: Vec::new(), _sandbox: sandbox };
    driven.request(b"s\0");
    Box::new(driven)
}

impl Driven {
    fn request(&mut self, requests: &[u8]) {
        self.child.stdin.as_ref().unwrap().write_all(&[requests, b"?\0"].concat()).unwrap();
        for bytes in [&mut self.written, &mut self.told] {
            bytes.extend(hex(&self.lines.next().expect("the driver has crashed").unwrap()));
        }
    }
}

impl Drop for Driven {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Host for Driven {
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
fn a_unit_that_comes_late_or_was_unplugged_is_started() {
    let panel = Project::example("panel.kmc");
    let mut twins = Twins::new(&panel, &driven);
    for (host, silent_ticks) in [(Some(driven(&panel)), 0), (Some(driven(&panel)), 50), (None, 1), (None, 50)] {
        if let Some(host) = host {
            (twins.host, twins.blank) = (host, panel.blank());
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

#[cfg(unix)]
#[test]
#[ignore = "needs gcc"]
fn the_panel_works_on_a_blank_unit_in_real_time() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.run("kitcomp build panel.kmc --emit driver --prefix lcd -o lcd.h").exits(0);
    let (app, sim) = (application(&sandbox), super::terminal::plug_in(&sandbox, "KIT240-7"));
    let out = std::fs::File::create(sandbox.path("out")).unwrap();
    // It ends by itself once the simulator has gone.
    let mut child = Command::new(app).arg(&sim.first_line).stdout(out).spawn().unwrap();
    let steps = super::terminal::work_the_panel(&sim);
    crate::support::eventually(|| sandbox.read("out") == b"R1\rR0\r");
    child.kill().and_then(|()| child.wait()).unwrap();
    let fetched = sandbox.run("kitcomp screenshot --port ./port -o -").exits(0).bytes;
    assert!(fetched == sandbox.run(&format!("kitcomp preview panel.kmc --step {steps} -o -")).exits(0).bytes);
}
