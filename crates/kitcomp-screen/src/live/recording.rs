//! What the user has done since power-on, so that it can be done again after a save.

use std::time::Duration;

use kitcomp_device::Rect;
use kitcomp_sim::{Key, KeyKind, Panel};

use super::user_action::UserAction;

/// Past this many steps the recording is given up, so that it cannot grow for ever.
const MAX_STEPS: usize = 1000;
/// A pause is kept, since a timed macro may have changed the page in it. A longer one counts as this long.
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// A save should not take long, so once the pauses add up to this, the later ones are cut to [`SHORT_PAUSE`].
const ALL_PAUSES: Duration = Duration::from_secs(300);
const SHORT_PAUSE: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) struct Recording {
    /// The levels of the inputs at power-on.
    pub(super) first_inputs: Option<u8>,
    pub(super) steps: Vec<RecordedStep>,
    /// The time since the last step.
    pub(super) pause: Duration,
    earlier_pauses: Duration,
    is_given_up: bool,
}

pub(super) struct RecordedStep {
    /// The time since the step before.
    pub(super) pause: Duration,
    pub(super) action: UserAction,
    touched: Touched,
}

/// What a finger came down on. In the new program that may lie somewhere else.
enum Touched {
    Nothing,
    Key(Key),
    MenuItem { index: usize, area: Rect },
}

impl Recording {
    pub(super) fn new(first_inputs: Option<u8>) -> Self {
        Self { first_inputs, ..Self::default() }
    }

    pub(super) fn let_pass(&mut self, time: Duration) {
        let longest = if self.earlier_pauses < ALL_PAUSES { LONGEST_PAUSE } else { SHORT_PAUSE };
        self.pause = (self.pause + time).min(longest);
    }

    /// `unit` is as it was before the action.
    pub(super) fn add(&mut self, action: &UserAction, unit: &dyn Panel) {
        if self.steps.len() == MAX_STEPS {
            (self.steps, self.is_given_up) = (Vec::new(), true);
        }
        match (action, self.steps.last_mut()) {
            _ if self.is_given_up => {}
            // Only the end of a drag matters.
            (UserAction::Move(..), Some(last @ RecordedStep { action: UserAction::Move(..), .. })) => {
                last.action = action.clone()
            }
            _ => {
                let touched =
                    if let UserAction::Down(x, y) = *action { Touched::at(x, y, unit) } else { Touched::Nothing };
                self.earlier_pauses += self.pause;
                self.steps.push(RecordedStep {
                    pause: std::mem::take(&mut self.pause),
                    action: action.clone(),
                    touched,
                });
            }
        }
    }
}

impl RecordedStep {
    /// For a finger that comes down: how far it must move to meet the same key or menu item on `unit`. `None` if
    /// that is not on the screen.
    pub(super) fn shift_on(&self, unit: &dyn Panel) -> Option<(i32, i32)> {
        let UserAction::Down(x, y) = self.action else { return Some((0, 0)) };
        let (old, new) = match &self.touched {
            Touched::Nothing => return Some((0, 0)),
            Touched::MenuItem { index, area } => (*area, unit.menu()?.items.get(*index)?.area),
            Touched::Key(old) => {
                let new = unit.keys().into_iter().max_by_key(|key| likeness(old, key))?;
                (old.area, (likeness(old, &new) > 0).then_some(new.area)?)
            }
        };
        // The finger keeps its place within the area, which matters on a slider.
        let across = new.left + (x - old.left) * new.width() / old.width();
        let down = new.top + (y - old.top) * new.height() / old.height();
        Some((across - x, down - y))
    }
}

impl Touched {
    fn at(x: i32, y: i32, unit: &dyn Panel) -> Self {
        let items = unit.menu().filter(|menu| menu.by_touch).into_iter().flat_map(|menu| &menu.items);
        if let Some((index, item)) = items.enumerate().find(|(_, item)| item.area.contains(x, y)) {
            return Self::MenuItem { index, area: item.area };
        }
        // Where areas overlap, the one that can be reached is most likely the smaller.
        let keys = unit.keys().into_iter().filter(|key| key.area.contains(x, y));
        keys.min_by_key(|key| key.area.width() * key.area.height()).map_or(Self::Nothing, Self::Key)
    }
}

/// An edit may change a key's codes, its label or its place, but seldom all of them. The codes count most.
fn likeness(old: &Key, new: &Key) -> u8 {
    let same_codes = match old.kind {
        KeyKind::Bar { .. } | KeyKind::Drawing | KeyKind::Free => old.kind == new.kind,
        _ => (old.down, old.up) == (new.down, new.up) && (old.down, old.up) != (0, 0),
    };
    let same_label = old.label == new.label && !old.label.is_empty();
    4 * u8::from(same_codes) + 3 * u8::from(same_label) + 2 * u8::from(old.area == new.area)
}
