use kitcomp_device::edip::{EdipOp, TouchOp};
use kitcomp_device::{Command, MacroKind, Op};

use super::subject::{Macros, Site};
use crate::Location;

/// What the program as a whole does.
#[derive(Default)]
pub(super) struct Survey<'a> {
    /// For each listing, those that it calls, and where.
    pub(super) calls: Vec<Vec<(usize, Location)>>,
    /// The commands that can lead to a menu macro.
    pub(super) menu_sites: Vec<Site<'a>>,
    /// The commands that change how texts and pictures are drawn.
    pub(super) settings: Vec<Command<'a>>,
    /// A bit for each bar that some macro defines.
    pub(super) bars: u64,
    pub(super) has_unknown_steps: bool,
    pub(super) resizes: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn of(macros: &Macros<'a>) -> Self {
        let mut survey = Self { calls: vec![Vec::new(); macros.listings.len()], ..Self::default() };
        for listing in 0..macros.listings.len() {
            for site in macros.sites(listing) {
                let Some(site @ Site { command, location }) = site else {
                    survey.has_unknown_steps = true;
                    continue;
                };
                survey.calls[listing].extend(macros.callee(&command).map(|callee| (callee, location)));
                match command.spec.op {
                    Op::DefineBar(_) => survey.bars |= 1 << command.args[0],
                    Op::Resize => survey.resizes = true,
                    Op::MenuCall | Op::Call(MacroKind::Menu) | Op::Edip(EdipOp::Touch(TouchOp::MenuKey)) => {
                        survey.menu_sites.push(site);
                    }
                    op => survey.settings.extend(op.sets().map(|_| command)),
                }
            }
        }
        survey
    }
}
