use kitcomp_device::edip::{EdipOp, Setting, TouchOp};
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
    /// By `Writing`.
    pub(super) turns_text: [bool; 3],
    pub(super) turns_pictures: bool,
    pub(super) zooms_pictures: bool,
}

impl<'a> Survey<'a> {
    /// Also shows each step, with its listing, to `visit`, which spares a second pass.
    pub(super) fn of(macros: &Macros<'a>, mut visit: impl FnMut(usize, Option<&Site<'a>>)) -> Self {
        let mut survey = Self { calls: vec![Vec::new(); macros.listings.len()], ..Self::default() };
        for listing in 0..macros.listings.len() {
            for site in macros.sites(listing) {
                visit(listing, site.as_ref());
                let Some(site) = site else {
                    survey.has_unknown_steps = true;
                    continue;
                };
                survey.calls[listing].extend(macros.callee(&site.command).map(|callee| (callee, site.location)));
                survey.note(site);
            }
        }
        survey
    }

    fn note(&mut self, site: Site<'a>) {
        let Command { spec, args, .. } = site.command;
        match spec.op {
            Op::DefineBar(_) => self.bars |= 1 << args[0],
            Op::Resize => self.resizes = true,
            Op::PictureAngle => self.turns_pictures |= args != [0],
            Op::Edip(EdipOp::PictureZoom) => self.zooms_pictures |= args != [1, 1],
            Op::MenuCall | Op::Call(MacroKind::Menu) | Op::Edip(EdipOp::Touch(TouchOp::MenuKey)) => {
                self.menu_sites.push(site);
            }
            _ => {}
        }
        if let Some((writing, Setting::Angle)) = spec.op.lettering() {
            self.turns_text[writing as usize] |= args != [0];
        }
        if is_setting(spec.op) {
            self.settings.push(site.command);
        }
    }
}

pub(super) fn is_setting(op: Op) -> bool {
    let of_pictures = matches!(op, Op::PictureAngle | Op::Edip(EdipOp::PictureZoom));
    of_pictures || op.lettering().is_some() || matches!(op, Op::Font | Op::TerminalFont | Op::TextModeTowards(_))
}
