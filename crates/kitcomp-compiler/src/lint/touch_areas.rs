//! Keys that partly cover others, and more touch areas than an eDIP holds.

use kitcomp_device::edip::{EdipOp, Face, MAX_TOUCH_AREAS, TouchOp};
use kitcomp_device::{Area, Command, Family, MAX_CALL_DEPTH, Op, Rect, Zoom};

use super::extents::picture_size;
use super::subject::{Macros, Site, Subject};
use super::survey::Survey;
use crate::findings::Findings;
use crate::{Code, Location};

/// Calls can multiply steps without end; past this many, they are no longer followed.
const BUDGET: usize = 200_000;

/// For each listing, the steps that bear on its touch areas. `None` is an unknown one.
pub(super) struct TouchAreas<'a> {
    steps: Vec<Vec<Option<Site<'a>>>>,
    defines_any: bool,
}

impl<'a> TouchAreas<'a> {
    pub(super) fn new(listings: usize) -> Self {
        Self { steps: vec![Vec::new(); listings], defines_any: false }
    }

    pub(super) fn note(&mut self, macros: &Macros, listing: usize, site: Option<&Site<'a>>) {
        let Some(site) = site.filter(|site| !macros.calls_the_unknown(&site.command)) else {
            return self.steps[listing].push(None);
        };
        if let Some(effect) = Effect::of(&site.command) {
            self.defines_any |= matches!(effect, Effect::Define);
            self.steps[listing].push(Some(*site));
        }
    }

    /// Each macro starts from an empty panel, so what is found holds whatever came before.
    pub(super) fn check(&self, subject: &Subject, survey: &Survey, findings: &mut Findings) {
        let mut walk = Walk { subject, survey, steps: &self.steps, findings, panel: Panel::default(), spent: 0 };
        for root in (0..self.steps.len()).filter(|_| self.defines_any) {
            walk.panel = Panel { root, ..Panel::default() };
            walk.follow(root, 1);
        }
    }
}

enum Effect {
    Define,
    Remove(Removal),
    /// What was drawn there is gone, or has had its time; `None` is everywhere.
    Outdate(Option<Rect>),
    Call,
}

enum Removal {
    All,
    Code(u8),
    At(i32, i32),
    Bar(u8),
}

impl Effect {
    fn of(command: &Command) -> Option<Self> {
        let [a, b] = command.args_at(0);
        Some(match command.spec.op {
            Op::TouchKey { .. } => Self::Define,
            Op::ClearTouchFields | Op::NumberTouchFields => Self::Remove(Removal::All),
            Op::Edip(EdipOp::DeleteBar) => Self::Remove(Removal::Bar(a)),
            Op::Edip(EdipOp::Touch(op)) => match op {
                TouchOp::Key(..) | TouchOp::MenuKey | TouchOp::DrawingArea | TouchOp::FreeArea | TouchOp::Bar => {
                    Self::Define
                }
                TouchOp::RemoveByCode => Self::Remove(if a == 0 { Removal::All } else { Removal::Code(a) }),
                TouchOp::RemoveAt => Self::Remove(Removal::At(a.into(), b.into())),
                TouchOp::Frame
                | TouchOp::RadioGroup
                | TouchOp::SetSwitch
                | TouchOp::SendSwitch
                | TouchOp::SendGroup
                | TouchOp::BarReporting
                | TouchOp::Enable
                | TouchOp::Adjust => return None,
            },
            Op::Screen(Area::Clear | Area::Fill) | Op::Wait => Self::Outdate(None),
            // A window over part of a key leaves the rest of it on purpose.
            Op::Area(Area::Clear | Area::Box { .. }) | Op::Edip(EdipOp::Frame { filled: true }) => {
                Self::Outdate(Some(command.area_at(0)))
            }
            Op::Call(_) => Self::Call,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Area(Rect),
    Bar(u8),
}

struct Defined {
    place: Place,
    /// Down and up.
    codes: [u8; 2],
    location: Location,
    /// For a key of the outermost macro whose size is certain, until it is outdated.
    is_on_show: bool,
    is_covered: bool,
}

impl Defined {
    fn area(&self) -> Option<Rect> {
        if let Place::Area(area) = self.place { Some(area) } else { None }
    }
}

#[derive(Default)]
struct Panel {
    root: usize,
    areas: Vec<Defined>,
    has_overflowed: bool,
}

struct Walk<'a> {
    subject: &'a Subject<'a>,
    survey: &'a Survey<'a>,
    steps: &'a [Vec<Option<Site<'a>>>],
    findings: &'a mut Findings,
    panel: Panel,
    spent: usize,
}

impl Walk<'_> {
    fn follow(&mut self, listing: usize, depth: usize) {
        for site in &self.steps[listing] {
            self.spent += 1;
            let Some((site, effect)) = site.as_ref().and_then(|site| Some((site, Effect::of(&site.command)?))) else {
                self.panel.areas.clear();
                continue;
            };
            match effect {
                Effect::Define => self.define(site, depth == 1),
                Effect::Remove(removal) => self.panel.areas.retain(|old| match removal {
                    Removal::All => false,
                    Removal::Code(code) => !old.codes.contains(&code),
                    Removal::At(x, y) => !old.area().is_some_and(|area| area.contains(x, y)),
                    Removal::Bar(bar) => old.place != Place::Bar(bar),
                }),
                Effect::Outdate(part) => {
                    for old in &mut self.panel.areas {
                        old.is_on_show &= part.zip(old.area()).is_some_and(|(part, area)| !overlap(part, area));
                    }
                }
                Effect::Call => match self.subject.macros.callee(&site.command) {
                    Some(callee) if depth < MAX_CALL_DEPTH && self.spent < BUDGET => self.follow(callee, depth + 1),
                    Some(_) => self.panel.areas.clear(),
                    None => {}
                },
            }
        }
    }

    fn define(&mut self, site: &Site, is_outermost: bool) {
        let Some(mut new) = self.definition(site) else { return };
        new.is_on_show &= is_outermost;
        self.check_overlap(&new);
        let areas = &mut self.panel.areas;
        areas.retain(|old| old.place != new.place);
        for old in areas.iter_mut() {
            old.is_covered |= new.area().zip(old.area()).is_some_and(|(new, old)| new.covers(old));
        }
        if areas.len() == MAX_TOUCH_AREAS {
            match areas.iter().position(|old| old.is_covered) {
                Some(index) => drop(areas.remove(index)),
                None => return self.overflow(new.location),
            }
        }
        areas.push(new);
    }

    fn definition(&self, site: &Site) -> Option<Defined> {
        let (command, [a, b, c]) = (site.command, site.command.args_at(0));
        let corners = Place::Area(command.area_at(0));
        let (place, codes, is_on_show) = match command.spec.op {
            // Code 0 takes fields out of use.
            Op::TouchKey { .. } => (Place::Area(self.subject.model.key_area(a, b)?), [c, 0], c != 0),
            Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Framed) | TouchOp::MenuKey)) => {
                (corners, command.args_at(4), true)
            }
            Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Picture))) => {
                let (width, height) = picture_size(self.subject, site, Zoom::NONE)?;
                let is_certain = !self.survey.turns_pictures && !self.survey.zooms_pictures;
                (Place::Area(Rect::sized(a.into(), b.into(), width, height)), command.args_at(3), is_certain)
            }
            Op::Edip(EdipOp::Touch(TouchOp::Bar)) => (Place::Bar(a), [0, 0], false),
            _ => (corners, [0, 0], false),
        };
        Some(Defined { place, codes, location: site.location, is_on_show, is_covered: false })
    }

    fn check_overlap(&mut self, new: &Defined) {
        let Some(area) = new.area().filter(|_| new.is_on_show) else { return };
        // A KIT's key may be put together from several rectangles.
        let is_same_key = |old: &Defined| self.subject.model.family == Family::Kit && old.codes == new.codes;
        let others = self.panel.areas.iter().filter(|old| old.is_on_show && !old.is_covered && !is_same_key(old));
        let mut others = others.filter_map(|old| Some((old.area()?, old.location)));
        let straddles = |old: Rect| overlap(old, area) && !nearly_covers(old, area) && !nearly_covers(area, old);
        if let Some((old, location)) = others.find(|&(old, _)| straddles(old)) {
            let message = format!("this key partly covers another, at {}", old.clip(area));
            let diagnostic = Code::KeyOverlap.at(new.location, message).related(location, "the other key");
            self.findings.add(diagnostic.help("a touch there reaches only this one; move either, or make it smaller"));
        }
    }

    fn overflow(&mut self, location: Location) {
        if self.subject.model.family != Family::Edip || std::mem::replace(&mut self.panel.has_overflowed, true) {
            return;
        }
        let (root, model) = (self.subject.name_of_listing(self.panel.root), self.subject.model);
        let message =
            format!("from {root}, this is touch area {}, and the {model} holds {MAX_TOUCH_AREAS}", MAX_TOUCH_AREAS + 1);
        let remove = self.subject.spelling(Op::Edip(EdipOp::Touch(TouchOp::RemoveByCode)));
        let help = format!("remove some with {remove} first, or spread them over pages");
        self.findings.add(Code::TooManyTouchAreas.at(location, message).help(help));
    }
}

/// Whether two areas share more than the line of an edge.
fn overlap(one: Rect, other: Rect) -> bool {
    let shared = one.clip(other);
    shared.width() > 1 && shared.height() > 1
}

/// Whether no more than the line of an edge sticks out.
fn nearly_covers(outer: Rect, inner: Rect) -> bool {
    Rect::sized(outer.left - 1, outer.top - 1, outer.width() + 2, outer.height() + 2).covers(inner)
}
