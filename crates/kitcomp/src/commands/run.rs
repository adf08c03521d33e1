use clap::Args;

use crate::failure::{Failure, Outcome};

#[derive(Args)]
pub(crate) struct Run {}

impl Run {
    pub(crate) fn run(self) -> Outcome {
        Err(Failure::usage("this command is not built yet", "`kitcomp --help` lists the others"))
    }
}
