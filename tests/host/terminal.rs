//! The real `kitcomp run`, against a blank `kitcomp sim --no-programming` on its pseudo-terminal.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use crate::support::{Background, GIVE_UP, Sandbox, eventually};

/// Its output goes to the files `out` and `err`.
struct Running<'a> {
    sandbox: &'a Sandbox,
    child: Child,
}

impl<'a> Running<'a> {
    fn new(sandbox: &'a Sandbox, line: &str) -> Self {
        let file = |name| File::create(sandbox.path(name)).unwrap();
        let mut command = sandbox.command("kitcomp");
        command.args(line.split_whitespace()).args(["--port", "./port"]);
        Self { sandbox, child: command.stdin(Stdio::piped()).stdout(file("out")).stderr(file("err")).spawn().unwrap() }
    }

    fn enter(&self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    #[track_caller]
    fn awaits(&self, file: &str, text: &str, times: usize) {
        eventually(|| String::from_utf8_lossy(&self.sandbox.read(file)).matches(text).count() >= times);
    }

    /// Ends it, and holds the unit's screen against a preview.
    #[track_caller]
    fn leaves(self, model: &str, preview: &str) {
        let sandbox = self.sandbox;
        drop(self);
        let fetched = sandbox.run(&format!("kitcomp screenshot --model {model} --port ./port -o -")).exits(0).bytes;
        assert!(fetched == sandbox.run(&format!("kitcomp preview {preview} -o -")).exits(0).bytes, "not {preview}");
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Polls keep the log going, so this needs a deadline of its own.
#[track_caller]
fn logs(sim: &Background, text: &str) {
    let start = Instant::now();
    while !sim.awaits("").contains(text) {
        assert!(start.elapsed() < GIVE_UP, "the unit never got {text}");
    }
}

/// A new unit behind the link `port`.
pub(super) fn plug_in(sandbox: &Sandbox, model: &str) -> Background {
    let sim = sandbox.start(&format!("kitcomp sim --model {model} --no-programming --steps --log"));
    let _ = fs::remove_file(sandbox.path("port"));
    symlink(&sim.first_line, sandbox.path("port")).unwrap();
    sim
}

/// Works through the panel's keys, menu and alarm. Gives the steps, once their last command has come.
pub(super) fn work_the_panel(sim: &Background) -> String {
    logs(sim, "\"Ready\"");
    let steps = [
        ("touch:51", "#YW 1, 1"),
        ("touch:55", "Frost guard"),
        ("touch:58", "#NN"),
        ("touch:59", "\"Economy\""),
        ("port:254", "#J 5"),
        ("port:255", "#B 3, 40"),
        ("touch:53", "#YW 1, 0"),
    ];
    for (step, command) in steps {
        writeln!(sim.child.stdin.as_ref().unwrap(), "{step}").unwrap();
        logs(sim, command);
    }
    steps.map(|(step, _)| step).join(",")
}

#[test]
fn the_panel_works_on_a_blank_unit() {
    for flow in ["rtscts", "none"] {
        let sandbox = Sandbox::copy_of("examples");
        let sim = plug_in(&sandbox, "KIT240-7");
        let run = Running::new(&sandbox, &format!("run panel.kmc --flow {flow}"));
        let steps = work_the_panel(&sim);
        run.awaits("out", "R0\r", 1);
        assert_eq!(sandbox.read("out"), b"R1\rR0\r");
        run.enter("nonsense\n99\n\nfirst_mode\r");
        run.awaits("err", "`nonsense` is no macro's name", 1);
        run.awaits("err", "macro 99 is empty or not defined", 1);
        logs(&sim, "\"Comfort\"");
        run.leaves("KIT240-7", &format!("panel.kmc --step {steps},macro:10"));
    }
}

#[test]
fn a_unit_that_was_unplugged_is_taken_up_again() {
    let sandbox = Sandbox::copy_of("examples");
    let sim = plug_in(&sandbox, "GE240-6");
    let run = Running::new(&sandbox, "run scale.kmc");
    logs(&sim, "\"OK\"");
    // The link goes first: the system may give the terminal's path to another test.
    fs::remove_file(sandbox.path("port")).unwrap();
    drop(sim);
    run.awaits("err", "goes on when the unit answers", 1);
    run.enter("1");
    run.awaits("err", "was refused", 1);
    let sim = plug_in(&sandbox, "GE240-6");
    run.awaits("err", "the unit is back", 1);
    run.enter("1");
    logs(&sim, "#QD");
    run.leaves("GE240-6", "scale.kmc --step macro:1");
}

#[test]
fn each_save_is_shown_and_a_bad_one_changes_nothing() {
    let sandbox = Sandbox::new();
    let _sim = plug_in(&sandbox, "GE128-69");
    sandbox.write("a.kmc", "GE128-69\nMacro: 0\n#NOPE\n");
    let run = Running::new(&sandbox, "run a.kmc --watch");
    run.awaits("err", "waiting for the next save", 1);
    sandbox.write(
        "a.kmc",
        "GE128-69\nMacro: 0\n#DS\n#BR 1, 0, 20, 50, 29, 0, 50, 1\n#L 2, 1\n#S 'first'\nMacro: 1\n#S 'called'\n",
    );
    run.awaits("out", "first", 1);
    sandbox.write("a.kmc", "GE128-69\nMacro: 0\n#DS 1, 2, 3\n");
    run.awaits("err", "the last good version plays on", 1);
    run.enter("1");
    run.awaits("out", "called", 1);
    sandbox.write("a.kmc", "GE128-69\nMacro: 0\n#QC 0\n#ZL 3, 3, 'Second'\n#B 1, 30\n#S 'second'\n");
    run.awaits("out", "second", 1);
    run.leaves("GE128-69", "a.kmc");
}

#[test]
fn the_first_ctrl_c_lets_the_macro_finish_and_the_second_does_not() {
    for (wait, signals, code) in [(10, 1, 0), (250, 2, 130)] {
        let sandbox = Sandbox::new();
        let sim = plug_in(&sandbox, "KIT240-7");
        sandbox.write("a.kmc", format!("Macro: 0\n#YW 1, 1\n#X {wait}\n#YW 1, 0\n#S 'off'\n"));
        let mut run = Running::new(&sandbox, "run a.kmc");
        logs(&sim, "#YW 1, 1");
        for count in 1..=signals {
            Command::new("sh").args(["-c", &format!("kill -INT {}", run.child.id())]).status().unwrap();
            (count < signals).then(|| run.awaits("err", "a second Ctrl-C", 1));
        }
        assert_eq!(run.child.wait().unwrap().code(), Some(code));
        assert_eq!(sandbox.read("out") == b"off", signals == 1);
    }
}

#[test]
fn a_port_that_is_not_there_is_an_error() {
    Sandbox::copy_of("examples").run("kitcomp run panel.kmc --port ./gone").exits(3).says("no such port");
}
