//! What each key does, as the list stores it and as `--expect` compares it. Here a "key" is anything that can happen
//! on a screen: also a menu item, an input, a timer, a call from the host, and power-on.

use std::collections::{HashMap, HashSet};

use kitcomp_device::Family;

use super::html::count;
use super::manifest::Manifest;
use crate::explore::{Effect, Exploration};

/// One thing that a key was seen to do on one screen. Screens are named by their files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct KeyRecord {
    pub(super) screen: String,
    /// It finds the key by its place, and not by its code, so that two keys which swap their codes differ.
    pub(super) step: String,
    pub(super) label: String,
    pub(super) effect: Effect,
    pub(super) leads_to: Option<String>,
}

/// A key that does not do what it did.
#[derive(Debug)]
#[non_exhaustive]
pub struct KeyChange {
    pub label: String,
    pub step: String,
    /// The stored screens on which it has changed in this way, by their files' names without `.png`.
    pub screens: Vec<String>,
    /// What it did, in words.
    pub before: String,
    /// What it does now.
    pub now: String,
}

impl KeyChange {
    /// Such as `home and 3 other screens`.
    pub fn place(&self) -> String {
        match &self.screens[..] {
            [first, others @ ..] if !others.is_empty() => {
                format!("{first} and {}", count(others.len(), "other screen"))
            }
            one => one.concat(),
        }
    }
}

/// The index of the screen that is found today for a stored one, and whether its picture is still the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counterpart {
    Same(usize),
    Changed(usize),
}

/// By the stored screens' files.
pub(super) type Counterparts<'a> = HashMap<&'a str, Counterpart>;

/// The keys of one of the screens that were found.
pub(super) fn key_records(found: &Exploration, index: usize) -> Vec<KeyRecord> {
    let screen = &found.screens[index];
    let record = |step: &str, label: &str, effect: &Effect, leads_to| KeyRecord {
        screen: screen.file(),
        step: step.to_owned(),
        label: label.to_owned(),
        effect: effect.clone(),
        leads_to,
    };
    let mut records = Vec::new();
    if index == 0 {
        records.push(record("power-on", "the start", &found.at_power_on, None));
    }
    // There can be thousands of combinations, so their keys are listed only if the machine would notice them.
    for exit in screen.exits.iter().filter(|exit| !screen.is_combination || exit.effect != Effect::default()) {
        let leads_to = exit.target.filter(|_| !screen.is_combination).map(|target| found.screens[target].file());
        records.push(record(&exit.by_place.to_string(), &exit.label, &exit.effect, leads_to));
    }
    records
}

/// All that one key does on one screen. It may do different things at different times, as a switch does.
struct Key<'a> {
    step: &'a str,
    label: &'a str,
    effects: Vec<&'a Effect>,
    leads_to: Vec<&'a str>,
}

fn keys<'a>(records: impl IntoIterator<Item = &'a KeyRecord>) -> Vec<Key<'a>> {
    let mut keys: Vec<Key> = Vec::new();
    for KeyRecord { step, label, effect, leads_to, .. } in records {
        let index = keys.iter().position(|key| key.step == step).unwrap_or_else(|| {
            keys.push(Key { step, label, effects: Vec::new(), leads_to: Vec::new() });
            keys.len() - 1
        });
        let key = &mut keys[index];
        if *effect != Effect::default() && !key.effects.contains(&effect) {
            key.effects.push(effect);
        }
        key.leads_to.extend(leads_to.as_deref());
    }
    keys
}

/// A list that was made before keys were stored has none, and gives no changes.
pub(super) fn compare_keys(list: &Manifest, counterparts: &Counterparts, found: &Exploration) -> Vec<KeyChange> {
    let Some(stored) = &list.keys else { return Vec::new() };
    let mut by_screen: HashMap<_, Vec<_>> = HashMap::new();
    stored.iter().for_each(|record| by_screen.entry(&record.screen).or_default().push(record));
    let unchanged = counterparts.iter().filter_map(|(&stored, counterpart)| match *counterpart {
        Counterpart::Same(index) => Some((stored, found.screens[index].file())),
        Counterpart::Changed(_) => None,
    });
    let unchanged: HashMap<_, _> = unchanged.collect();
    let comparer = Comparer {
        family: found.model.family,
        are_complete: list.is_complete && found.stopped_at.is_none(),
        unchanged_now: unchanged.values().map(String::as_str).collect(),
        unchanged: &unchanged,
    };

    let (mut changes, mut known) = (Vec::new(), HashMap::new());
    for entry in &list.screens {
        let Some(&(Counterpart::Same(index) | Counterpart::Changed(index))) = counterparts.get(&*entry.file) else {
            continue;
        };
        let (old, new) = (by_screen.remove(&entry.file).unwrap_or_default(), key_records(found, index));
        // The same key is on many screens, and is reported once.
        for [step, label, before, now] in comparer.differences(&keys(old), &keys(&new)) {
            let index = *known.entry([&step, &label, &before, &now].map(String::clone)).or_insert_with(|| {
                changes.push(KeyChange { label, step, screens: Vec::new(), before, now });
                changes.len() - 1
            });
            changes[index].screens.push(stem(&entry.file).to_owned());
        }
    }
    changes
}

struct Comparer<'a> {
    family: Family,
    /// An incomplete search may not have seen all that a key does.
    are_complete: bool,
    /// Today's file for each stored screen whose picture is the same.
    unchanged: &'a HashMap<&'a str, String>,
    unchanged_now: HashSet<&'a str>,
}

impl Comparer<'_> {
    /// The step, the label, what it did and what it does, for each key of a screen that differs.
    fn differences(&self, old: &[Key], new: &[Key]) -> Vec<[String; 4]> {
        if !self.are_complete && (old.is_empty() || new.is_empty()) {
            return Vec::new();
        }
        let mut differences = Vec::new();
        let mut add =
            |key: &Key, before, now| differences.push([key.step.to_owned(), key.label.to_owned(), before, now]);
        for before in old {
            match new.iter().find(|now| now.step == before.step) {
                Some(now) if !self.agree(&before.effects, &now.effects) => {
                    add(now, self.words(before), self.words(now))
                }
                Some(now) => self.other_target(before, now).into_iter().for_each(|[from, to]| add(now, from, to)),
                None if is_missed(before, old, new) => add(before, self.words(before), "is gone".to_owned()),
                None => {}
            }
        }
        for now in new.iter().filter(|now| old.iter().all(|before| before.step != now.step) && is_missed(now, new, old))
        {
            add(now, NO_EFFECT.to_owned(), self.words(now));
        }
        differences
    }

    fn agree(&self, old: &[&Effect], new: &[&Effect]) -> bool {
        let saw_less = old.is_empty() == new.is_empty() && (old.starts_with(new) || new.starts_with(old));
        old == new || (!self.are_complete && saw_less)
    }

    /// Where a key led and where it leads, if those are two different screens. A screen that has itself changed is
    /// reported by its picture, and not once more for each key that leads to it.
    fn other_target(&self, before: &Key, now: &Key) -> Option<[String; 2]> {
        let (old, new) = (before.leads_to.first()?, now.leads_to.first()?);
        let differs = !now.leads_to.contains(&self.unchanged.get(old)?.as_str()) && self.unchanged_now.contains(new);
        differs.then(|| [old, new].map(|file| format!("leads to {}", stem(file))))
    }

    fn words(&self, key: &Key) -> String {
        let describe = |effect: &&Effect| {
            let sends = (!effect.sent.is_empty()).then(|| format!("sends {}", effect.message(self.family)));
            let sets = (!effect.outputs.is_empty()).then(|| format!("sets output {}", effect.outputs));
            sends.into_iter().chain(sets).collect::<Vec<_>>().join(" and ")
        };
        match key.effects.iter().map(describe).collect::<Vec<_>>().join("; or ") {
            nothing if nothing.is_empty() => NO_EFFECT.to_owned(),
            words => words,
        }
    }
}

const NO_EFFECT: &str = "sends nothing and sets no output";

/// Whether it matters that `key`, which is one of `these`, is not among `those`. It does not matter if the key has no
/// effect, or has only moved.
fn is_missed(key: &Key, these: &[Key], those: &[Key]) -> bool {
    let is_same_key = |other: &Key| {
        other.label == key.label && other.effects == key.effects && these.iter().all(|this| this.step != other.step)
    };
    !key.effects.is_empty() && !those.iter().any(is_same_key)
}

fn stem(file: &str) -> &str {
    file.trim_end_matches(".png")
}
