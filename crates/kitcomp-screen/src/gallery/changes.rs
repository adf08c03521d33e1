//! Comparing a project with its stored gallery.

use std::collections::{HashMap, HashSet};
use std::fmt;

use kitcomp_bitmap::Bitmap;
use kitcomp_eeprom::{Image, Names};
use kitcomp_sim::{Budget, Step};

use super::html::count;
use super::keys::{Counterpart, Counterparts, KeyChange, compare_keys};
use super::manifest::{Entry, Manifest};
use crate::explore::{Exploration, Explorer, Screen};
use crate::{Action, Difference};

/// A screen from an earlier run.
pub struct Stored {
    pub entry: Entry,
    pub picture: Bitmap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    Changed,
    New,
    Lost,
}

/// A screen that is not as it was. A new one was blank before, and a lost one is blank now.
#[derive(Debug)]
#[non_exhaustive]
pub struct Change {
    pub verdict: Verdict,
    pub name: String,
    /// A name for its files that no other change has.
    pub stem: String,
    pub actions: Vec<Action>,
    /// The same without the templates, for which there is no [`Step`].
    pub steps: Vec<Step>,
    pub old: Bitmap,
    pub new: Bitmap,
}

/// How a project differs from its stored gallery.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    pub screens: Vec<Change>,
    pub keys: Vec<KeyChange>,
    /// Whether the budget of work ran out before every stored screen was compared.
    pub ran_out_of_work: bool,
}

impl Comparison {
    /// Compares the pictures, and the keys if the list has them. `found` is what `explorer` has found.
    pub fn new(stored: &[Stored], list: &Manifest, explorer: &Explorer, found: &Exploration) -> Self {
        let (mut comparison, counterparts) = compare_pictures(stored, explorer, found);
        comparison.keys = compare_keys(list, &counterparts, found);
        comparison
    }

    /// Such as `2 screens and 1 key`, or nothing if there is no difference.
    pub fn summary(&self) -> Option<String> {
        let parts = [(self.screens.len(), "screen"), (self.keys.len(), "key")];
        let parts: Vec<_> =
            parts.iter().filter(|part| part.0 > 0).map(|&(number, thing)| count(number, thing)).collect();
        (!parts.is_empty()).then(|| parts.join(" and "))
    }
}

/// Compares only the pictures. [`Comparison`] compares the keys too.
pub fn compare(stored: Vec<Stored>, image: &Image, found: &Exploration) -> Vec<Change> {
    compare_pictures(&stored, &Explorer::new(image, &Names::default()), found).0.screens
}

/// Takes the steps of each stored screen again, so that two keys which have changed places are noticed too.
fn compare_pictures<'a>(
    stored: &'a [Stored],
    explorer: &Explorer,
    found: &Exploration,
) -> (Comparison, Counterparts<'a>) {
    let before: HashSet<_> = stored.iter().map(|screen| &screen.picture).collect();
    let now: HashMap<_, _> =
        found.screens.iter().enumerate().rev().map(|(index, screen)| (&screen.picture, index)).collect();
    let by_way: HashMap<_, _> =
        found.screens.iter().enumerate().map(|(index, screen)| (Action::join(&screen.actions), index)).collect();
    let budget = Budget::new(explorer.allowed_work());
    let switched_on = kitcomp_sim::power_on_within(explorer.image, &budget);
    let (mut changes, mut counterparts) = (Vec::new(), Counterparts::new());
    for Stored { entry, picture: old } in stored {
        let (same_way, work_left) = (by_way.get(&Action::join(&entry.actions)).copied(), budget.left());
        let new = match same_way {
            Some(index) => Some(found.screens[index].picture.clone()),
            None => explorer.screen_after(&*switched_on, &entry.actions),
        };
        if budget.is_spent() {
            return (Comparison { screens: changes, keys: Vec::new(), ran_out_of_work: true }, counterparts);
        }
        let is_same = new.as_ref() == Some(old);
        let unchanged = same_way.filter(|_| is_same).or(now.get(old).copied()).map(Counterpart::Same);
        let changed = || new.as_ref().filter(|new| !before.contains(new)).and_then(|new| now.get(new).copied());
        let counterpart = unchanged.or_else(|| changed().map(Counterpart::Changed));
        counterparts.extend(counterpart.map(|counterpart| (entry.file.as_str(), counterpart)));
        let (verdict, new) = match new {
            // Only differences use up the budget, so a large gallery that is right always passes.
            Some(_) if is_same => {
                budget.reset(work_left);
                continue;
            }
            Some(new) if now.contains_key(old) || !before.contains(&new) => (Verdict::Changed, new),
            None if now.contains_key(old) => continue,
            _ => (Verdict::Lost, blank_like(old)),
        };
        let stem = entry.file.trim_end_matches(".png").to_owned();
        changes.push(Change::new(verdict, &entry.name, stem, &entry.actions, [old.clone(), new]));
    }
    add_new_screens(&mut changes, &before, found);
    (Comparison { screens: changes, keys: Vec::new(), ran_out_of_work: false }, counterparts)
}

fn add_new_screens(changes: &mut Vec<Change>, before: &HashSet<&Bitmap>, found: &Exploration) {
    let reported: HashSet<_> =
        changes.iter().filter(|change| change.verdict == Verdict::Changed).map(|change| change.new.clone()).collect();
    for Screen { picture, name, stem, actions, .. } in &found.screens {
        if !before.contains(picture) && !reported.contains(picture) {
            // No stored name has a dot in it, so this one is free.
            let is_taken = changes.iter().any(|change| change.stem == *stem);
            let stem = if is_taken { format!("{stem}.added") } else { stem.clone() };
            changes.push(Change::new(Verdict::New, name, stem, actions, [blank_like(picture), picture.clone()]));
        }
    }
}

fn blank_like(picture: &Bitmap) -> Bitmap {
    Bitmap::new(picture.width(), picture.height())
}

impl Change {
    fn new(verdict: Verdict, name: &str, stem: String, actions: &[Action], [old, new]: [Bitmap; 2]) -> Self {
        let steps = actions.iter().filter_map(Action::step).collect();
        Self { verdict, name: name.to_owned(), stem, actions: actions.to_vec(), steps, old, new }
    }

    pub fn difference(&self) -> Difference<'_> {
        Difference { old: &self.old, new: &self.new }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Changed => "changed",
            Self::New => "new",
            Self::Lost => "lost",
        })
    }
}
