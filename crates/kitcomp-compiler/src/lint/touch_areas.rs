//! Keys that partly cover others, and more touch areas than an eDIP holds.

use kitcomp_device::edip::{EdipOp, Face, MAX_TOUCH_AREAS, TouchOp};
use kitcomp_device::{Area, Attribute, Command, Element, Family, Op, Rect, Walker, Zoom};

use super::extents::picture_size;
use super::state::State;
use super::subject::{Site, Subject};
use super::survey::Survey;
use crate::findings::Findings;
use crate::{Code, Location};

/// In commands that bear on touch areas.
const BUDGET: usize = 200_000;

/// Follows each macro from an empty panel, so what is found holds whatever came before. Gives the call
/// at which the budget ran out, if it did.
pub(super) fn check(subject: &Subject, survey: &Survey, findings: &mut Findings) -> Option<Location> {
    let macros = subject.macros;
    let step = |site: Option<_>| match site.filter(|site: &Site| !macros.calls_the_unknown(&site.command)) {
        Some(site) => Effect::of(&site.command).map(|effect| Some((site, effect))),
        None => Some(None),
    };
    let steps: Vec<Vec<_>> = (0..macros.listings.len()).map(|it| macros.sites(it).filter_map(step).collect()).collect();
    if !steps.iter().flatten().flatten().any(|(_, effect)| matches!(effect, Effect::Define)) {
        return None;
    }
    let pictures = State::power_on(subject.model).lasting(survey);
    let knows_pictures =
        [Attribute::ZoomX, Attribute::ZoomY, Attribute::Angle].iter().all(|&it| pictures.knows(Element::Picture, it));
    let mut walk = Walk { subject, steps: &steps, knows_pictures, findings, panel: Panel::default() };
    let mut walker = Walker::new(BUDGET);
    for root in 0..steps.len() {
        walk.panel = Panel { root, ..Panel::default() };
        walker.enter(|walker| walk.follow(walker, root, true));
    }
    walker.gave_up_at
}

enum Effect {
    Define,
    Remove(Removal),
    /// The keys there, or with `None` all keys, are drawn over or were shown for a while. A new key may overlap them.
    Outdate(Option<Rect>),
    Call,
}

#[derive(Clone, Copy)]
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
enum Region {
    Area(Rect),
    Bar(u8),
}

struct Defined {
    region: Region,
    /// Down and up.
    codes: [u8; 2],
    location: Location,
    /// Whether overlapping it is a mistake: the outermost macro drew it, its size is certain, and it is not outdated.
    is_on_show: bool,
    is_covered: bool,
}

impl Defined {
    fn area(&self) -> Option<Rect> {
        if let Region::Area(area) = self.region { Some(area) } else { None }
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
    /// For each listing, the steps that bear on its touch areas. `None` is an unknown one.
    steps: &'a [Vec<Option<(Site<'a>, Effect)>>],
    /// Whether pictures are never zoomed or turned, so that a picture key's size is certain.
    knows_pictures: bool,
    findings: &'a mut Findings,
    panel: Panel,
}

impl Walk<'_> {
    fn follow(&mut self, walker: &mut Walker<(), (), Location>, listing: usize, is_outermost: bool) {
        for step in &self.steps[listing] {
            let Some((site, effect)) = step else {
                self.panel.areas.clear();
                continue;
            };
            walker.reach(site.location, 1);
            match *effect {
                Effect::Define => self.define(site, is_outermost),
                Effect::Remove(removal) => self.panel.areas.retain(|old| match removal {
                    Removal::All => false,
                    Removal::Code(code) => !old.codes.contains(&code),
                    Removal::At(x, y) => !old.area().is_some_and(|area| area.contains(x, y)),
                    Removal::Bar(bar) => old.region != Region::Bar(bar),
                }),
                Effect::Outdate(part) => {
                    for old in &mut self.panel.areas {
                        old.is_on_show &= part.zip(old.area()).is_some_and(|(part, area)| !overlap(part, area));
                    }
                }
                Effect::Call => {
                    let Some(callee) = self.subject.macros.callee(&site.command) else { continue };
                    if walker.enter(|walker| self.follow(walker, callee, false)).is_none() {
                        self.panel.areas.clear();
                    }
                }
            }
        }
    }

    fn define(&mut self, site: &Site, is_outermost: bool) {
        let Some(mut new) = self.definition(site) else { return };
        new.is_on_show &= is_outermost;
        self.check_overlap(&new);
        let areas = &mut self.panel.areas;
        areas.retain(|old| old.region != new.region);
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
        let corners = Region::Area(command.area_at(0));
        let (region, codes, is_on_show) = match command.spec.op {
            // Code 0 takes fields out of use.
            Op::TouchKey { .. } => (Region::Area(self.subject.model.key_area(a, b)?), [c, 0], c != 0),
            Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Framed) | TouchOp::MenuKey)) => {
                (corners, command.args_at(4), true)
            }
            Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Picture))) => {
                let (width, height) = picture_size(self.subject, site, Zoom::NONE)?;
                (Region::Area(Rect::sized(a.into(), b.into(), width, height)), command.args_at(3), self.knows_pictures)
            }
            Op::Edip(EdipOp::Touch(TouchOp::Bar)) => (Region::Bar(a), [0, 0], false),
            _ => (corners, [0, 0], false),
        };
        Some(Defined { region, codes, location: site.location, is_on_show, is_covered: false })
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
