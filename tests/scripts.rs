//! The real `kitcomp run` under a script, against `kitcomp sim` on a loopback port.

use std::fs::File;
use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::support::{Background, GIVE_UP, Sandbox, eventually, repository};

/// A simulated unit that logs its commands, and takes steps.
struct Unit(Background);

impl Unit {
    fn start(sandbox: &Sandbox, options: &str) -> Self {
        Self(sandbox.start(&format!("kitcomp sim {options} --line tcp:0 --steps --log")))
    }

    fn step(&self, step: &str) {
        writeln!(self.0.child.stdin.as_ref().unwrap(), "{step}").unwrap();
    }

    /// The next line of its log that holds `text`. Polls keep the log going, so this needs a deadline of its own.
    #[track_caller]
    fn logs(&self, text: &str) -> String {
        let start = Instant::now();
        let lines = std::iter::repeat_with(|| self.0.awaits(""));
        lines.take_while(|_| start.elapsed() < GIVE_UP).find(|line| line.contains(text)).expect(text)
    }
}

/// A host whose output goes to the files `out` and `err`.
struct Running<'a> {
    sandbox: &'a Sandbox,
    child: Child,
}

impl<'a> Running<'a> {
    fn new(sandbox: &'a Sandbox, line: &str, port: &str) -> Self {
        Self::of(sandbox, sandbox.command("kitcomp").args(line.split(' ')).args(["--port", port]))
    }

    fn of(sandbox: &'a Sandbox, command: &mut Command) -> Self {
        let file = |name| File::create(sandbox.path(name)).unwrap();
        Self { sandbox, child: command.stdin(Stdio::piped()).stdout(file("out")).stderr(file("err")).spawn().unwrap() }
    }

    fn enter(&self, line: impl std::fmt::Display) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    #[track_caller]
    fn awaits(&self, file: &str, text: &str) {
        eventually(|| String::from_utf8_lossy(&self.sandbox.read(file)).contains(text));
    }

    /// The first `count` events of this kind, once they have come.
    #[track_caller]
    fn events(&self, kind: &str, count: usize) -> Vec<Value> {
        let so_far = || {
            let text = String::from_utf8(self.sandbox.read("out")).unwrap();
            let whole_lines = text.split_inclusive('\n').filter(|line| line.ends_with('\n'));
            let events = whole_lines.map(|line| serde_json::from_str::<Value>(line).unwrap());
            events.filter(|event| event["event"] == kind).take(count).collect::<Vec<_>>()
        };
        eventually(|| so_far().len() == count);
        so_far()
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn an_edip_shows_values_and_reports_named_events() {
    for strap in ["", "--bare"] {
        let sandbox = Sandbox::copy_of("examples");
        let unit = Unit::start(&sandbox, &format!("incubator.kmc {strap}"));
        let run = Running::new(&sandbox, "run incubator.kmc --json", &unit.0.first_line);
        run.events("ready", 1);
        run.enter(json!({ "use": "reading", "with": [21.5, 71.0] }));
        unit.logs(r#"#ZR 214, 1, "21.5""#);
        unit.logs("#BA 2, 71");
        run.enter(json!({ "use": "READING", "with": ["@\u{1b}|", null] }));
        unit.logs(r#"#ZR 214, 1, "\@?\|""#);
        unit.step("key:heater_on");
        assert_eq!(run.events("key", 1), [json!({ "event": "key", "code": 10, "name": "HEATER_ON" })]);
        run.enter(json!({ "macro": "SETTINGS" }));
        unit.logs("#MN 2");
        run.enter(json!({ "line": "#BS HUMIDITY" }));
        assert_eq!(run.events("bar", 1), [json!({ "event": "bar", "number": 1, "value": 70, "name": "HUMIDITY" })]);
        run.enter(json!({ "line": "#SB 7" }));
        // The first is from the power-on macro, which ran before the host came. A bare unit has sent that to nobody.
        run.awaits("out", r#"{"bytes":[7],"event":"sent"}"#);
        assert!(strap == "--bare" || run.events("sent", 1) == [json!({ "event": "sent", "bytes": b"H" })]);
        let said = String::from_utf8(sandbox.read("err")).unwrap();
        assert!(said.contains("timed macros") && !said.contains("warning"), "{said}");
        drop(unit);
        run.events("lost", 1);
        run.enter(json!({ "macro": "HOME" }));
        assert_eq!(run.events("error", 1)[0]["message"], "the unit is away, so this line was refused");
    }
}

#[test]
fn each_faulty_line_is_reported_and_the_run_goes_on() {
    let sandbox = Sandbox::copy_of("examples");
    let run = Running::new(&sandbox, "run incubator.kmc --json", "sim");
    let too_long = "x".repeat(300_000);
    let faulty = [
        ("Use: READING", "no JSON object"),
        ("[1]", "no JSON object"),
        (r#"{"use": "READING", "width": []}"#, "none that `run` takes"),
        (r#"{"macro": 1, "line": ""}"#, "none that `run` takes"),
        (r#"{"use": "REEDING"}"#, "READING"),
        (r#"{"use": "READING", "with": ["1", 256]}"#, "256"),
        (r#"{"use": "READING", "with": ["1", 2.5]}"#, "whole number"),
        (r#"{"use": "READING", "with": [true]}"#, "a text, a number or null"),
        (r#"{"macro": 77}"#, "not defined"),
        (r#"{"macro": "HOUSE"}"#, "no macro's name"),
        (r##"{"line": "#BA HUMIDTY, 1"}"##, "HUMIDITY"),
        (r#"{"line": "Bytes: 27, 'ZL', 0"}"#, "middle of a command"),
        (&too_long, "longer than"),
    ];
    faulty.iter().for_each(|(line, _)| run.enter(line));
    run.enter(json!({ "line": "#SB 1" }));
    for (index, (event, (_, words))) in run.events("error", faulty.len()).iter().zip(faulty).enumerate() {
        assert!(event["line"] == index + 1 && event["message"].as_str().unwrap().contains(words), "{event}");
    }
    run.awaits("out", r#""bytes":[1]"#);
}

#[test]
fn source_lines_keep_their_constants_and_a_fast_writer_loses_none() {
    let sandbox = Sandbox::copy_of("examples");
    let run = Running::new(&sandbox, "run incubator.kmc", "sim");
    run.enter("\u{feff}count = 0\r\n; a comment\n\n#XYZ");
    (0..200).for_each(|_| run.enter("Use: READING, '1', count\ncount += 1\n#SB count"));
    eventually(|| sandbox.read("out").len() == 201);
    assert_eq!(sandbox.read("out"), [b'H'].into_iter().chain(1..=200).collect::<Vec<u8>>());
    run.awaits("err", "line 4 of the input");
}

#[test]
fn another_image_and_timed_macros_are_warned_of() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.write("a.kmc", "eDIP240-7\nPowerOnMacro:\n#MA 1, 1, 5\nMacro: 1\n#DI\n");
    let unit = Unit::start(&sandbox, "incubator.kmc");
    let run = Running::new(&sandbox, "run a.kmc", &unit.0.first_line);
    run.awaits("err", "warning: any command from a host stops");
    run.awaits("err", "warning: the unit holds another image");
}

/// The unit is a blank KIT, or an eDIP that `kitcomp upload` has burned.
#[cfg(unix)]
#[test]
#[ignore = "needs Python"]
fn the_controller_shows_a_changing_temperature_and_obeys_a_key_on_both_families() {
    let units = [
        ("incubator.kmc", "eDIP240-7", "#ZR 214, 1,", "key:10", "#BA 2, 100"),
        ("panel.kmc", "KIT240-7 --no-programming", "#ZR 94, 36,", "touch:51", "#YW 1, 1"),
    ];
    for (source, model, reading, key, reaction) in units {
        let sandbox = Sandbox::copy_of("examples");
        let unit = Unit::start(&sandbox, &format!("--model {model}"));
        let port = &unit.0.first_line;
        if source == "incubator.kmc" {
            sandbox.run(&format!("kitcomp upload {source} --port {port}")).exits(0);
        }
        let program = std::path::PathBuf::from(sandbox.command("kitcomp").get_program());
        let path = format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut python = Command::new("python3");
        python.arg(repository("examples/controller.py")).args([source, "--port", port]);
        let _controller = Running::of(&sandbox, python.env("PATH", path).current_dir(sandbox.path("")));
        let temperature = || unit.logs(reading).split('"').nth(1).unwrap().parse::<f64>().unwrap();
        // The first one on a KIT is the template's default.
        let cooling = [(); 4].map(|()| temperature());
        assert!(cooling[1] > cooling[2] && cooling[2] > cooling[3], "{cooling:?}");
        unit.step(key);
        unit.logs(reaction);
        // The values that were on their way may still be falling.
        let mut last = temperature();
        eventually(|| std::mem::replace(&mut last, temperature()) < last);
    }
}
