pub(super) mod hosted;

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use clap::Args;
use kitcomp_device::{MAX_CALL_DEPTH, MacroKind};
use kitcomp_host::Plan;
use kitcomp_serial::Show;

use crate::connection::{Connection, PortArgs};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::{Loaded, SourceArgs};
use crate::watch::WatchedFiles;

/// How long the unit has the program to itself, before standard input and output get their turn.
const SLICE: Duration = Duration::from_millis(20);
/// How often to look for a unit that is away.
const RETRY: Duration = Duration::from_millis(500);

#[derive(Args)]
pub(crate) struct Run {
    /// A .kmc source or a .eep image. A macro's number or name on standard input runs it, and what the
    /// program sends to its host goes to standard output
    file: PathBuf,
    /// Start again whenever the source or a file that it uses is saved
    #[arg(short, long)]
    watch: bool,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    source: SourceArgs,
}

struct Project {
    loaded: Loaded,
    plan: Plan,
}

/// A project on a unit.
struct Session {
    project: Project,
    port: Connection,
    /// `None` while the unit is away.
    show: Option<Show>,
}

impl Run {
    pub(crate) fn run(self) -> Outcome {
        let mut files = WatchedFiles::watching(&self.file);
        let project = match self.load(&files) {
            Err(failure) if self.watch => self.await_mending(&mut files, &failure),
            outcome => outcome?,
        };
        // Only a unit that has been there is waited for; a wrong port or baud rate is an error.
        let mut session = Session { port: self.open(&project)?, project, show: None };
        session.start(&self.file)?;
        let (lines, mut looked) = (input_lines(), Instant::now());
        loop {
            session.take_turn(&self.file, &lines)?;
            if self.watch && looked.elapsed() >= WatchedFiles::INTERVAL {
                match files.have_changed().then(|| self.reload(&mut files)) {
                    Some(Ok(project)) => session = self.switch(session, project)?,
                    Some(Err(failure)) => {
                        failure.print();
                        output::status("the last good version plays on");
                    }
                    None => {}
                }
                looked = Instant::now();
            }
        }
    }

    fn load(&self, files: &WatchedFiles) -> Outcome<Project> {
        let loaded = self.source.load(&self.file, files)?;
        Ok(Project { plan: hosted::plan_at(&self.file, &loaded, self.port.chosen_baud(&loaded.settings))?, loaded })
    }

    fn reload(&self, files: &mut WatchedFiles) -> Outcome<Project> {
        // Let the editor finish writing.
        sleep(WatchedFiles::INTERVAL);
        *files = WatchedFiles::watching(&self.file);
        self.load(files)
    }

    fn await_mending(&self, files: &mut WatchedFiles, failure: &Failure) -> Project {
        failure.print();
        loop {
            hosted::await_save(files);
            match self.reload(files) {
                Ok(project) => return project,
                Err(failure) => failure.print(),
            }
        }
    }

    fn open(&self, project: &Project) -> Outcome<Connection> {
        self.port.open(&project.loaded.settings, project.plan.model(), None)
    }

    fn switch(&self, old: Session, project: Project) -> Outcome<Session> {
        let Session { project: before, mut port, show } = old;
        let project = Project { plan: project.plan.after(&before.plan), ..project };
        let was_there = match show.map(|show| show.end(&mut port.link())) {
            Some(Ok(told)) => before.print(&told).map(|()| true)?,
            _ => false,
        };
        if (before.plan.model(), &before.loaded.settings) != (project.plan.model(), &project.loaded.settings) {
            // A port can be open only once.
            drop(port);
            port = self.open(&project)?;
        }
        let mut session = Session { project, port, show: None };
        if was_there && let Err(failure) = session.start(&self.file) {
            session.lose(&failure);
        }
        Ok(session)
    }
}

impl Project {
    /// A terminal gets the bytes as a source would spell them, since they may be anything.
    fn print(&self, told: &[u8]) -> Outcome {
        match told {
            [] => Ok(()),
            _ if io::stdout().is_terminal() => output::result(self.plan.model().family.quote(told) + "\n"),
            _ => output::result(told),
        }
    }

    fn macro_called(&self, line: &str) -> Outcome<u8> {
        let number = hosted::macro_number(line, &self.loaded.names)?;
        let undefined = || Failure::input(format_args!("macro {number} is empty or not defined"), hosted::MACRO_HELP);
        self.plan.has_macro(MacroKind::Normal, number).then_some(number).ok_or_else(undefined)
    }
}

impl Session {
    fn start(&mut self, file: &Path) -> Outcome {
        self.show = Some(Show::start(&mut self.port.link(), self.project.plan.clone())?);
        output::status(format_args!("playing {} on {} until Ctrl-C", file.display(), self.port));
        Ok(())
    }

    fn lose(&mut self, why: &Failure) {
        self.show = None;
        output::warning(format_args!("{why}; macro 0 runs again when the unit answers"));
    }

    /// Plays for a moment, or looks for the unit. Lines of input wait while it is away.
    fn take_turn(&mut self, file: &Path, lines: &Receiver<String>) -> Outcome {
        let Some(show) = &mut self.show else {
            if self.port.reopen().and_then(|()| self.start(file)).is_err() {
                sleep(RETRY);
            }
            return Ok(());
        };
        for line in lines.try_iter() {
            self.project.macro_called(&line).map_or_else(output::warning, |number| show.player().call(number));
        }
        let outcome = show.play(&mut self.port.link(), SLICE);
        self.project.print(&show.player().take_output())?;
        for slot in show.player().take_stopped() {
            let name = self.project.loaded.names.describe(slot);
            output::warning(format_args!(
                "the macros were stopped: the calls go more than {MAX_CALL_DEPTH} deep at {name}"
            ));
        }
        match outcome {
            Err(error) => self.lose(&error.into()),
            // Its clock is virtual, and would race.
            Ok(()) if self.port.is_simulated() => sleep(SLICE),
            Ok(()) => {}
        }
        Ok(())
    }
}

/// The lines of standard input that hold something. Its end does not end the program.
fn input_lines() -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        let lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
        let lines = lines.map(|line| String::from_utf8_lossy(&line).trim_matches(is_padding).to_owned());
        lines.filter(|line| !line.is_empty()).try_for_each(|line| sender.send(line))
    });
    lines
}

/// PowerShell puts a byte-order mark before what it pipes.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}
