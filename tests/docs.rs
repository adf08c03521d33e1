//! Runs the manual. Each page starts in an empty folder, with `examples` if it speaks of them.
//!
//! - `kmc NAME.kmc` is saved under that name. A bare `kmc` must pass `check` without a warning, and
//!   `kmc E001` must give that code alone. `kmc from PATH` must be part of that file.
//! - In `console`, each `$` line is run, and each line under it must be in its output; `…` skips.
//!   `/dev/ttyUSB0` stands for the pseudo-terminal of the page's `kitcomp sim`, or else for `sim`.
//! - Each line of `sh` needs Cargo or other tools, and must be in a script of `.ci`.
//!
//! With `UPDATE_DOCS=1`, generated pages and pictures are written and not compared.

use std::fs;

use kitcomp_compiler::Code;

use crate::support::{Background, Sandbox, repository};

struct Page {
    name: String,
    sandbox: Sandbox,
    background: Vec<Background>,
    port: String,
}

#[test]
fn every_source_and_command_in_the_manual_works() {
    let docs =
        fs::read_dir(repository("docs")).unwrap().map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    for name in docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]) {
        let text = fs::read_to_string(repository(&name)).unwrap();
        let sandbox = if text.contains("examples/") {
            Sandbox::new().with_copy_of("examples", "examples")
        } else {
            Sandbox::new()
        };
        let mut page = Page { name, sandbox, background: Vec::new(), port: "sim".to_owned() };
        for block in text.split("```").skip(1).step_by(2) {
            let (kind, body) = block.split_once('\n').unwrap();
            page.follow(&kind.split(' ').collect::<Vec<_>>(), body);
        }
        for target in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.is_empty())
        {
            assert!(repository(&page.name).with_file_name(target).exists(), "{} links to {target}", page.name);
        }
    }
}

impl Page {
    fn follow(&mut self, kind: &[&str], body: &str) {
        let read = |path: &str| fs::read_to_string(repository(path)).unwrap();
        match kind {
            ["kmc", "from", path] => assert!(read(path).contains(body), "{} misquotes {path}", self.name),
            ["kmc" | "fxt", file] if file.contains('.') => self.sandbox.write(file, body),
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
                let scripts = [".ci/run", ".ci/package", ".ci/fuzz", ".ci/benchmark"].map(read).concat();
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
        let line = lines.next().unwrap().replace("/dev/ttyUSB0", &self.port);
        let opens_port = ["upload", "send", "screenshot"].contains(&line.split(' ').nth(1).unwrap())
            || line.split(' ').nth(1).unwrap().contains('.');
        assert!(
            !line.starts_with("kitcomp")
                || !opens_port
                || line.contains(&format!("--port {}", self.port))
                || line.contains("--port sim"),
            "{line} could open a real port"
        );
        if ["kitcomp sim", "kitcomp serve", " --watch"].iter().any(|endless| line.contains(endless)) {
            self.background.push(self.sandbox.start(&line));
            if line.starts_with("kitcomp sim") {
                self.port.clone_from(&self.background.last().unwrap().first_line);
            }
            return;
        }
        let run = self.sandbox.run(&line);
        let said = format!("{}{}", run.stdout, run.stderr);
        assert_eq!(run.code == Some(0), !exchange.contains("error["), "{}: {line}\n{said}", self.name);
        for part in lines.flat_map(|line| line.split('…')) {
            assert!(said.contains(part.trim()), "{}: {line} does not say {part:?}:\n{said}", self.name);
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
    for (picture, preview) in [
        ("panel.png", "panel.kmc"),
        ("menu.png", "panel.kmc -s touch:51,touch:55,touch:58"),
        ("scale.png", "scale.kmc"),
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
