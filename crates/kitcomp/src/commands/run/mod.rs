mod host;
pub(super) mod hosted;
mod input;
mod interrupt;
mod printer;
mod project;
mod session;

use std::path::PathBuf;
use std::thread::sleep;
use std::time::Instant;

use clap::Args;

use self::input::Input;
use self::printer::Printer;
use self::project::Project;
use self::session::Session;
use crate::connection::{Connection, PortArgs};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::SourceArgs;
use crate::watch::WatchedFiles;

#[derive(Args)]
pub(crate) struct Run {
    /// A .kmc source or a .eep image. Standard input takes source lines such as `Use: READING, "21.5", 71`, and
    /// macros' numbers or names. What the program sends to its host goes to standard output
    file: PathBuf,
    /// Start again whenever the source or a file that it uses is saved
    #[arg(short, long)]
    watch: bool,
    /// Read and print one JSON object a line, such as {"use": "READING", "with": ["21.5", 71]}
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    source: SourceArgs,
}

impl Run {
    pub(crate) fn run(self) -> Outcome {
        let mut files = WatchedFiles::watching(&self.file);
        let project = match self.load(&files) {
            Err(failure) if self.watch => self.await_mending(&mut files, &failure),
            outcome => outcome?,
        };
        interrupt::watch();
        // Only a unit that has been there is waited for; a wrong port or baud rate is an error.
        let port = self.open(&project)?;
        let mut session = Session::new(project, port, self.printer());
        session.start()?;
        let (mut input, mut looked) = (Input::start(self.json), Instant::now());
        while !interrupt::is_requested() && !self.printer().is_abandoned() {
            session.take_turn(&mut input)?;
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
        session.end().map(drop)
    }

    fn printer(&self) -> Printer {
        if self.json { Printer::Json } else { Printer::Bytes }
    }

    fn load(&self, files: &WatchedFiles) -> Outcome<Project> {
        let loaded = self.source.load(&self.file, files)?;
        let baud = self.port.chosen_baud(&loaded.settings);
        Project::new(&self.file, loaded, baud)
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
        self.port.open(&project.loaded.settings, project.model(), None)
    }

    fn switch(&self, mut old: Session, project: Project) -> Outcome<Session> {
        let was_there = old.end()?;
        let Session { project: before, mut port, .. } = old;
        let project = project.after(&before);
        if (before.model(), &before.loaded.settings) != (project.model(), &project.loaded.settings) {
            // A port can be open only once.
            drop(port);
            port = self.open(&project)?;
        }
        let mut session = Session::new(project, port, self.printer());
        if was_there && let Err(failure) = session.start() {
            session.lose(&failure)?;
        }
        Ok(session)
    }
}
