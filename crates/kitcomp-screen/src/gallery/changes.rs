//! A project against the screens that it had.

use std::collections::HashSet;
use std::fmt::{self, Write};

use kitcomp_bitmap::Bitmap;
use kitcomp_eeprom::Image;
use kitcomp_sim::Step;

use super::html::{self, Text, count};
use super::manifest::Entry;
use crate::difference::Difference;
use crate::explore::Exploration;
use crate::rehearsal::Rehearsal;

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
    pub steps: Vec<Step>,
    pub old: Bitmap,
    pub new: Bitmap,
}

/// Takes the steps of each stored screen again, so that two keys which have changed places are noticed too.
pub fn compare(stored: Vec<Stored>, image: &Image, found: &Exploration) -> Vec<Change> {
    let before: HashSet<_> = stored.iter().map(|screen| &screen.picture).collect();
    let now: HashSet<_> = found.screens.iter().map(|screen| &screen.picture).collect();
    let start = kitcomp_sim::power_on_with(image);
    let blank = |like: &Bitmap| Bitmap::new(like.width(), like.height());
    let mut changes = Vec::new();
    for Stored { entry, picture: old } in &stored {
        let (verdict, new) = match Rehearsal::screen_after(&*start, &entry.steps) {
            Some(new) if new == *old => continue,
            Some(new) if now.contains(old) || !before.contains(&new) => (Verdict::Changed, new),
            None if now.contains(old) => continue,
            _ => (Verdict::Lost, blank(old)),
        };
        let stem = entry.file.trim_end_matches(".png").to_owned();
        changes.push(Change {
            verdict,
            name: entry.name.clone(),
            stem,
            steps: entry.steps.clone(),
            old: old.clone(),
            new,
        });
    }
    let told: HashSet<_> =
        changes.iter().filter(|change| change.verdict == Verdict::Changed).map(|change| change.new.clone()).collect();
    for screen in
        found.screens.iter().filter(|screen| !before.contains(&screen.picture) && !told.contains(&screen.picture))
    {
        let is_taken = changes.iter().any(|change| change.stem == screen.stem);
        changes.push(Change {
            verdict: Verdict::New,
            name: screen.name.clone(),
            // No stored name has a dot in it.
            stem: if is_taken { format!("{}.added", screen.stem) } else { screen.stem.clone() },
            steps: screen.steps.clone(),
            old: blank(&screen.picture),
            new: screen.picture.clone(),
        });
    }
    changes
}

impl Change {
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

/// Old, new and their difference, side by side.
pub fn changes_page(changes: &[Change], title: &str) -> String {
    let mut body = String::from("<p>In the difference, extra pixels are red and missing ones blue.</p>\n");
    for change in changes {
        let Change { verdict, name, stem, steps, old, new } = change;
        let _ = writeln!(
            body,
            "<article class=\"change\"><h3><mark class=\"{verdict}\">{verdict}</mark> {} <small>{}</small></h3>{}\
             <div><figure>{}<figcaption>Old</figcaption></figure><figure>{}<figcaption>New</figcaption></figure>\
             <figure>{}<figcaption>Difference: {}</figcaption></figure></div></article>",
            Text(name),
            Text(stem),
            html::steps(steps),
            html::screen(old, "old"),
            html::screen(new, "new"),
            html::image(&change.difference().render(1), new, "difference"),
            count(change.difference().count(), "pixel"),
        );
    }
    html::document(title, &format!("{} not as expected", count(changes.len(), "screen")), &body)
}
