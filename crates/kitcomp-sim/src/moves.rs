//! The finger movements, calls and waits that make up a step.

use std::time::Duration;

use kitcomp_device::MacroKind;

use crate::key::middle;
use crate::{Key, Panel, Step, TENTH};

/// A part of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    Down(i32, i32),
    Slide(i32, i32),
    Up,
    /// The finger rests for [`Move::HOLD`]. That matters only to a live host, so on the virtual clock it takes no time.
    Hold,
    /// The running macro comes to its end.
    Settle,
    Wait(Duration),
    Call(MacroKind, u8),
    Inputs(u8),
    /// A host moves the open menu's bar to this item, from 0.
    Highlight(usize),
}

impl Move {
    pub const HOLD: Duration = Duration::from_millis(300);

    /// Makes the move on the virtual clock.
    pub fn make(self, panel: &mut dyn Panel) {
        match self {
            Self::Down(x, y) => panel.finger_down(x, y),
            Self::Slide(x, y) => panel.finger_move(x, y),
            Self::Up => panel.finger_up(),
            Self::Hold => {}
            Self::Settle => panel.settle(),
            Self::Wait(time) => panel.advance(time),
            Self::Call(kind, number) => panel.call(kind, number),
            Self::Inputs(levels) => panel.set_inputs(levels),
            Self::Highlight(item) => panel.highlight(item),
        }
    }
}

impl Step {
    /// The moves that do this step to `panel` now, or why it cannot be done.
    pub fn moves(self, panel: &dyn Panel) -> Result<Vec<Move>, String> {
        let model = panel.model();
        self.objection(model).map_or(Ok(()), Err)?;
        Ok(match self {
            Self::Macro(number) if !panel.has_macro(MacroKind::Normal, number) => {
                return Err(format!("macro {number} is not defined"));
            }
            Self::Macro(number) => vec![Move::Call(MacroKind::Normal, number), Move::Settle],
            Self::Restart(cause) => vec![Move::Call(cause, 0), Move::Settle],
            Self::Port(levels) => vec![Move::Inputs(levels), Move::Settle],
            Self::Wait(tenths) => vec![Move::Wait(TENTH * tenths.into())],
            Self::Touch(field) => model.touch_field(field).into_iter().flat_map(|area| tap(middle(area))).collect(),
            Self::Tap(x, y) => tap((x.into(), y.into())).into(),
            Self::Drag(a, b, c, d) => {
                let (down, slide) = (Move::Down(a.into(), b.into()), Move::Slide(c.into(), d.into()));
                vec![down, Move::Hold, slide, Move::Hold, Move::Up, Move::Settle]
            }
            Self::Key(code) => tap(find_key(panel, code)?.at).into(),
            Self::Item(number) => choose(panel, number.into())?,
            Self::Stop(_) => return Err("it can only be the last step of a preview".to_owned()),
        })
    }

    /// The moves of this step when a [`Step::Stop`] follows it.
    pub fn moves_until(self, panel: &dyn Panel, tenths: u16) -> Result<Vec<Move>, String> {
        let mut moves = self.moves(panel)?;
        moves.pop_if(|last| *last == Move::Settle);
        moves.pop_if(|last| *last == Move::Up && tenths == 0);
        moves.push(Move::Wait(TENTH * tenths.into()));
        Ok(moves)
    }

    /// Does the step on the virtual clock.
    pub fn perform(self, panel: &mut dyn Panel) -> Result<(), String> {
        self.moves(panel).map(|moves| moves.into_iter().for_each(|part| part.make(panel)))
    }
}

fn tap((x, y): (i32, i32)) -> [Move; 4] {
    [Move::Down(x, y), Move::Hold, Move::Up, Move::Settle]
}

fn find_key(panel: &dyn Panel, code: u8) -> Result<Key, String> {
    let keys = panel.keys();
    let found = keys.iter().find(|key| key.down == code).or_else(|| keys.iter().find(|key| key.up == code));
    found.filter(|_| code != 0).cloned().ok_or_else(|| {
        let codes = keys.iter().map(|key| if key.down == 0 { key.up } else { key.down }).filter(|&code| code != 0);
        match codes.map(|code| code.to_string()).collect::<Vec<_>>().join(", ") {
            _ if panel.menu().is_some_and(|menu| menu.by_touch) => {
                "a menu is open; choose from it with item:N".to_owned()
            }
            codes if codes.is_empty() => "the screen has no key with a code".to_owned(),
            codes => format!("no key on the screen has code {code}; the codes are {codes}"),
        }
    })
}

/// A menu that takes no touch is worked with the keys whose macros move its bar and close it. Without
/// such keys the bar is moved as a host would move it, and closing is left to the host.
fn choose(panel: &dyn Panel, number: usize) -> Result<Vec<Move>, String> {
    let menu = panel.menu().ok_or("no menu is open")?;
    let target = number.checked_sub(1).filter(|&index| index < menu.items.len());
    let target = target.ok_or_else(|| format!("the open menu has items 1 to {}", menu.items.len()))?;
    if menu.by_touch {
        let shown = menu.items[target].area.clip(panel.snapshot().bounds());
        return match shown.width() * shown.height() {
            0 => Err(format!("item {number} is off the screen")),
            _ => Ok(tap(middle(shown)).into()),
        };
    }
    let distance =
        |unit: &dyn Panel| Some(unit.menu().filter(|open| open.items == menu.items)?.chosen?.abs_diff(target));
    let (mut trial, mut moves) = (panel.fork(), Vec::new());
    while let Some(left) = distance(&*trial).filter(|&left| left > 0) {
        let nearer = try_keys(&*trial, |after| distance(after).is_some_and(|now| now < left));
        let way = nearer.map_or(vec![Move::Highlight(target)], Vec::from);
        way.iter().for_each(|part| part.make(&mut *trial));
        moves.extend(way);
    }
    trial.take_menu_choice();
    moves.extend(try_keys(&*trial, |after| after.take_menu_choice() == Some(target)).into_iter().flatten());
    Ok(moves)
}

/// The first tap on a key that has the wanted result.
fn try_keys(panel: &dyn Panel, is_wanted: impl Fn(&mut dyn Panel) -> bool) -> Option<[Move; 4]> {
    panel.keys().into_iter().map(|key| tap(key.at)).find(|moves| {
        let mut after = panel.fork();
        moves.iter().for_each(|part| part.make(&mut *after));
        is_wanted(&mut *after)
    })
}
