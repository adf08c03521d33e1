//! Runs the manual. Each page starts in an empty folder, with `examples` if it speaks of them.
//!
//! - `kmc NAME.kmc` is saved under that name, as is any block with a file's name.
//!   A bare `kmc` must pass `check` without a warning, and
//!   `kmc E001` must give that code alone. `kmc from PATH` must be part of that file.
//! - In `console`, each `$` line is run, and each line under it must be in its output; `…` skips.
//!   `/dev/ttyUSB0` and `COM3` stand for the pseudo-terminal of the page's `kitcomp sim`, or else for `sim`.
//!   An endless command is ended once it has said those lines.
//! - Each line of `sh` needs Cargo or other tools, and must be in a script of `.ci`.
//!
//! With `UPDATE_DOCS=1`, generated pages and pictures are written and not compared.

use std::fs;
use std::process::Stdio;
use std::thread::sleep;
use std::time::{Duration, Instant};

use kitcomp_compiler::Code;

use crate::support::{Background, GIVE_UP, Sandbox, repository};

/// How the manual names a port.
const PORTS: [&str; 2] = ["/dev/ttyUSB0", "COM3"];

struct Page {
    name: String,
    sandbox: Sandbox,
    units: Vec<Background>,
    port: String,
}

#[test]
fn every_source_and_command_in_the_manual_works() {
    let docs = ["docs", "docs/internals"].into_iter().flat_map(|folder| {
        let entries = fs::read_dir(repository(folder)).unwrap();
        entries.map(move |entry| format!("{folder}/{}", entry.unwrap().file_name().display()))
    });
    // Pages spend much of their time waiting for units, and one that fails should hide no other.
    std::thread::scope(|scope| {
        for name in docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]) {
            scope.spawn(|| follow_page(name));
        }
    });
}

fn follow_page(name: String) {
    let text = fs::read_to_string(repository(&name)).unwrap();
    let sandbox =
        if text.contains("examples/") { Sandbox::new().with_copy_of("examples", "examples") } else { Sandbox::new() };
    let mut page = Page { name, sandbox, units: Vec::new(), port: "sim".to_owned() };
    for block in text.split("```").skip(1).step_by(2) {
        let (kind, body) = block.split_once('\n').unwrap();
        page.follow(&kind.split(' ').collect::<Vec<_>>(), body);
    }
    for target in
        text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()).filter(|target| !target.is_empty())
    {
        assert!(repository(&page.name).with_file_name(target).exists(), "{} links to {target}", page.name);
    }
}

impl Page {
    fn follow(&mut self, kind: &[&str], body: &str) {
        let read = |path: &str| fs::read_to_string(repository(path)).unwrap();
        match kind {
            [_, "from", path] => assert!(read(path).contains(body), "{} misquotes {path}", self.name),
            [_, file] if file.contains('.') => self.sandbox.write(file, body),
            ["kmc", codes @ ..] => {
                self.sandbox.write("snippet.kmc", body);
                let findings = self.sandbox.run("kitcomp check snippet.kmc --message-format short").stdout;
                assert_eq!(
                    findings.lines().filter_map(|line| line.split(['[', ']']).nth(1)).collect::<Vec<_>>(),
                    codes,
                    "{}:\n{body}{findings}",
                    self.name
                );
                fs::remove_file(self.sandbox.path("snippet.kmc")).unwrap();
            }
            ["console"] => format!("\n{body}").split("\n$ ").skip(1).for_each(|exchange| self.run(exchange)),
            ["sh"] => {
                let scripts = fs::read_dir(repository(".ci")).unwrap().map(|script| script.unwrap().path());
                // A line may be a script's own name.
                let scripts: String = scripts
                    .filter_map(|path| {
                        Some(format!(".ci/{}\n{}", path.file_name()?.display(), fs::read_to_string(&path).ok()?))
                    })
                    .collect();
                body.lines().for_each(|line| {
                    assert!(
                        scripts.contains(line.split(" #").next().unwrap().trim()),
                        "{}: no script has `{line}`",
                        self.name
                    )
                });
            }
            _ => {}
        }
    }

    fn run(&mut self, exchange: &str) {
        let mut lines = exchange.lines();
        let line = PORTS.iter().fold(lines.next().unwrap().to_owned(), |line, port| line.replace(port, &self.port));
        let promised: Vec<_> = lines.flat_map(|line| line.split('…')).map(str::trim).collect();
        let command = line.strip_prefix("kitcomp ").and_then(|rest| rest.split(' ').next()).unwrap_or_default();
        let opens_port =
            ["burn", "upload", "restore", "send", "run", "screenshot"].contains(&command) || command.contains('.');
        assert!(
            !opens_port || line.contains(&format!("--port {}", self.port)) || line.contains("--port sim"),
            "{line} could open a real port"
        );
        if command == "sim" {
            // Elsewhere there is no pseudo-terminal, and the page goes on with `--port sim`.
            if cfg!(unix) {
                self.units.push(self.sandbox.start(&line));
                self.port.clone_from(&self.units.last().unwrap().first_line);
            }
            return;
        }
        let (said, went_well) = if ["serve", "run"].contains(&command) || line.contains(" --watch") {
            self.interrupt(&line, |said| !said.is_empty() && promised.iter().all(|part| said.contains(part)))
        } else {
            let run = self.sandbox.run(&line);
            (run.stdout + &run.stderr, run.code == Some(0))
        };
        let shows_error = promised.iter().any(|part| part.contains("error[") || part.starts_with("error:"));
        assert_eq!(went_well, !shows_error, "{}: {line}\n{said}", self.name);
        for part in promised {
            assert!(said.contains(part), "{}: {line} does not say {part:?}:\n{said}", self.name);
        }
    }

    /// Ends an endless command once it has said enough. Gives what it said, and whether it had not failed.
    fn interrupt(&self, line: &str, is_enough: impl Fn(&str) -> bool) -> (String, bool) {
        let log = tempfile::NamedTempFile::new().unwrap();
        let stream = || log.as_file().try_clone().unwrap();
        let mut command = self.sandbox.command("kitcomp");
        command.args(line.split_whitespace().skip(1)).stdin(Stdio::piped()).stdout(stream()).stderr(stream());
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        loop {
            sleep(Duration::from_millis(100));
            let ended = child.try_wait().unwrap();
            let said = String::from_utf8_lossy(&fs::read(&log).unwrap()).into_owned();
            if ended.is_some() || is_enough(&said) || start.elapsed() > GIVE_UP {
                let _ = child.kill();
                child.wait().unwrap();
                return (said, ended.is_none_or(|status| status.success()));
            }
        }
    }
}

#[test]
fn generated_pages_and_pictures_are_current() {
    let sandbox = Sandbox::copy_of("examples").with_copy_of("docs/pictures", "pictures");
    let update = std::env::var_os("UPDATE_DOCS").is_some();
    for (page, text) in
        [("docs/commands.md", sandbox.run("kitcomp commands").stdout.as_str()), ("docs/diagnostics.md", Code::manual())]
    {
        if update {
            fs::write(repository(page), text).unwrap();
        }
        assert!(
            fs::read_to_string(repository(page)).unwrap() == text,
            "{page} is out of date; run the tests with UPDATE_DOCS=1"
        );
    }
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    sandbox.write("oven.kmc", readme.split("```").find_map(|block| block.strip_prefix("kmc oven.kmc")).unwrap());
    for (picture, preview) in [
        ("oven.png", "oven.kmc -s use:READING/21.5/71"),
        ("panel.png", "panel.kmc"),
        ("menu.png", "panel.kmc -s touch:51,touch:55,touch:58"),
        ("scale.png", "scale.kmc"),
        ("incubator.png", "incubator.kmc"),
        ("settings.png", "incubator.kmc -s key:to_settings,drag:170/67/100/67"),
    ] {
        if update {
            fs::write(
                repository("docs/pictures").join(picture),
                sandbox.run(&format!("kitcomp preview {preview} --scale 3 -o -")).bytes,
            )
            .unwrap();
        } else {
            sandbox.run(&format!("kitcomp preview {preview} --expect pictures/{picture}")).exits(0);
        }
    }
}

#[test]
fn every_code_is_explained() {
    for code in Code::ALL {
        assert!(
            Code::manual().contains(&format!("\n## {code} {}\n", code.name())) && code.summary().ends_with('.'),
            "{code}"
        );
    }
    assert_eq!(Code::manual().matches("\n## ").count(), Code::ALL.len());
}
