//! What a person or a machine can do to a unit as it stands.

use kitcomp_device::{MacroKind, Rect};
use kitcomp_eeprom::{Names, Program, Slot};
use kitcomp_sim::{Key, KeyKind, Panel, Step};

use super::effect::Effect;
use super::findings::Exit;
use crate::Action;

#[derive(Clone)]
pub(super) struct Choice {
    pub(super) action: Action,
    /// For a key that `action` finds by its code, the step that finds it by its place.
    by_place: Option<Step>,
    pub(super) label: String,
    pub(super) area: Option<Rect>,
    /// Whether it sets a switch or a slider.
    pub(super) adjusts: bool,
    /// One choice stands for all the touch fields that the source has made no key of. This is their number.
    pub(super) plain_fields: usize,
}

impl Choice {
    pub(super) fn new(action: impl Into<Action>, label: impl Into<String>) -> Self {
        Self { action: action.into(), by_place: None, label: label.into(), area: None, adjusts: false, plain_fields: 0 }
    }

    /// A unit can be told to invert its inputs, and a port macro then answers to the opposite levels.
    pub(super) fn allowing_for_inversion(self, unit: &dyn Panel) -> Self {
        let Some(Step::Port(number)) = self.action.step() else { return self };
        let opposite = !number & ((1u16 << unit.model().ports.value) - 1) as u8;
        let mut trial = unit.fork();
        trial.set_inputs(opposite);
        let is_inverted = trial.take_macros_run().first() == Some(&Slot::Macro(MacroKind::Port, number));
        if is_inverted { inputs(opposite) } else { self }
    }

    /// This choice with what came of it.
    pub(super) fn exit(&self, ran: &[Slot], effect: Effect, target: Option<usize>) -> Exit {
        Exit {
            action: self.action.clone(),
            step: self.action.step().unwrap_or(Step::Wait(0)),
            by_place: self.by_place.map_or_else(|| self.action.clone(), Action::Step),
            label: self.label.clone(),
            area: self.area,
            runs: self.own_macro(ran),
            sent: effect.sent.clone(),
            effect,
            target,
        }
    }

    /// Which of the macros that ran is this choice's own. A KIT's item is chosen by keys, whose macros come first.
    fn own_macro(&self, ran: &[Slot]) -> Option<Slot> {
        let is_item = matches!(self.action, Action::Step(Step::Item(_)));
        ran.iter().copied().find(|slot| !is_item || !matches!(slot, Slot::Macro(MacroKind::Touch, _)))
    }

    fn at(self, area: Rect) -> Self {
        Self { area: Some(area), ..self }
    }
}

pub(super) fn is_adjustable(key: &Key) -> bool {
    matches!(key.kind, KeyKind::Switch { .. } | KeyKind::Bar { .. })
}

/// A KIT's touch field that is as it was at power-on, and has no macro.
pub(crate) fn is_plain_field(key: &Key, unit: &dyn Panel) -> bool {
    key.field == Some(key.down) && key.label.is_empty() && !unit.has_macro(MacroKind::Touch, key.down)
}

/// The items of the open menu, the keys, and the levels for each port macro.
pub(super) fn choices(unit: &dyn Panel, program: &Program, names: &Names) -> Vec<Choice> {
    let (menu, keys, mut choices) = (unit.menu(), unit.keys(), Vec::new());
    if let Some(menu) = &menu {
        let items = (1..=u8::MAX).zip(&menu.items);
        choices.extend(items.map(|(number, item)| Choice::new(Step::Item(number), &item.label).at(item.area)));
    }
    // While a menu that a finger opened is up, a touch anywhere else only closes it.
    if let Some(menu) = menu.filter(|menu| menu.by_touch) {
        let outside = unit.model().screen().points().find(|&(x, y)| !menu.area.contains(x, y));
        choices.extend(outside.map(|at| Choice::new(tap(at), "beside the menu")));
        return choices;
    }
    let (plain, defined): (Vec<_>, Vec<_>) = keys.iter().partition(|key| is_plain_field(key, unit));
    choices.extend(defined.into_iter().flat_map(|key| ways_to_touch(key, &keys, names)));
    // These all do the same: send their number, and run the release macro if there is one.
    let first = plain.first().map(|key| Choice::new(Step::Touch(key.down), "any other field"));
    choices.extend(first.map(|choice| Choice { plain_fields: plain.len(), ..choice }));

    let mut ports: Vec<_> = program.items.iter().map(|item| item.slot).collect();
    ports.sort();
    choices.extend(ports.into_iter().filter_map(|slot| match slot {
        Slot::Macro(MacroKind::Port, levels) => Some(inputs(levels)),
        _ => None,
    }));
    choices
}

fn inputs(levels: u8) -> Choice {
    Choice::new(Step::Port(levels), format!("inputs %{levels:08b}"))
}

fn ways_to_touch(key: &Key, all: &[Key], names: &Names) -> Vec<Choice> {
    let choice = |step, label| Choice { adjusts: is_adjustable(key), ..Choice::new(step, label).at(key.area) };
    let Rect { left, top, right, bottom } = key.area;
    // A step's code means the key that has it as its down code, or else as its up code.
    let code = if key.down == 0 { key.up } else { key.down };
    let has_own_code = code != 0 && all.iter().filter(|other| [other.down, other.up].contains(&code)).count() == 1;
    let step = match (key.kind, key.field) {
        (KeyKind::Drawing, _) => return Vec::new(),
        (KeyKind::Free, _) => return vec![choice(tap(key.at), "free area".to_owned())],
        (KeyKind::Bar { number }, _) => {
            let ends = if key.area.width() >= key.area.height() {
                [((left, key.at.1), "left"), ((right, key.at.1), "right")]
            } else {
                [((key.at.0, bottom), "bottom"), ((key.at.0, top), "top")]
            };
            return ends.map(|(at, end)| choice(tap(at), format!("bar {number}, {end}"))).into();
        }
        (_, Some(field)) => Step::Touch(field),
        _ if has_own_code => Step::Key(code),
        _ => tap(key.at),
    };
    // A label of user-defined characters or a picture cannot be shown as text.
    let label = key.label.replace('|', " ");
    let is_readable = label.chars().any(|c| !c.is_whitespace() && c != '?');
    let by_place = matches!(step, Step::Key(_)).then(|| tap(key.at));
    vec![Choice { by_place, ..choice(step, if is_readable { label } else { key_name(key, names) }) }]
}

/// The constant that gave a key its code, or else that code.
pub(crate) fn key_name(key: &Key, names: &Names) -> String {
    let codes = [key.down, key.up].into_iter().filter(|&code| code != 0);
    let name = codes.clone().find_map(|code| names.of(Slot::Macro(MacroKind::Touch, code)).map(str::to_owned));
    name.or_else(|| codes.map(|code| format!("key {code}")).next()).unwrap_or_else(|| "key".to_owned())
}

fn tap((x, y): (i32, i32)) -> Step {
    Step::Tap(x.clamp(0, 255) as u8, y.clamp(0, 255) as u8)
}
