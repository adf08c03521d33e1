//! Shell completions and man pages, both made from the arguments' own descriptions.

use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::{backup, disk, output};

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell to complete in
    shell: Shell,
    /// The program to complete
    #[arg(default_value = "kitcomp", value_parser = ["kitcomp", "bmp2blv", "bmp2blh"])]
    program: String,
}

#[derive(Args)]
pub(crate) struct Man {
    /// The folder to write into; it is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Completions {
    pub(crate) fn run(self, programs: [Command; 3]) -> Outcome {
        let mut script = Vec::new();
        for mut program in programs.into_iter().filter(|program| program.get_name() == self.program) {
            clap_complete::generate(self.shell, &mut program, &self.program, &mut script);
        }
        output::result(script)
    }
}

impl Man {
    pub(crate) fn run(self, programs: [Command; 3]) -> Outcome {
        std::fs::create_dir_all(&self.output).map_err(|error| disk::cannot_write(&self.output, &error))?;
        programs.into_iter().try_for_each(|program| {
            let mut program = program.disable_help_subcommand(true);
            program.build();
            self.write_pages(&program)
        })
    }

    /// Writes the page of a command, and those of its subcommands.
    fn write_pages(&self, command: &Command) -> Outcome {
        let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
        let path = self.output.join(page.get_filename());
        page.render(&mut text).map_err(|error| disk::cannot_write(&path, &error))?;
        backup::write(&path, backup::Page::Man.signed(&String::from_utf8_lossy(&text)).as_bytes())?;
        command.get_subcommands().try_for_each(|subcommand| self.write_pages(subcommand))
    }
}
