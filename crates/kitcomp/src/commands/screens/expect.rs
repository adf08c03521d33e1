//! `screens --expect`.

use kitcomp_screen::Action;
use kitcomp_screen::explore::{Exploration, Explorer};
use kitcomp_screen::gallery::{Change, Comparison, Entry, KeyChange, Stored, Verdict};
use rayon::prelude::*;

use super::Style;
use super::folder::{Gallery, LIST};
use crate::failure::{Failure, Outcome};
use crate::output;

/// Compares what was found with `expected`. The differences are written into `target`.
pub(super) fn compare(
    expected: &Gallery,
    target: &Gallery,
    explorer: &Explorer,
    found: &Exploration,
    style: &Style,
) -> Outcome {
    let name = expected.folder.display();
    let renew = format!("if the screens are right, make them anew with `-o {name}` in place of --expect");
    let list = expected.list.as_ref().ok_or_else(|| Failure::input(format_args!("{name} has no {LIST}"), &renew))?;
    let read = |entry: &Entry| {
        let picture = expected.read_picture(entry)?;
        // An IC6963 can be told to have another size.
        let mut sizes =
            found.screens.iter().map(|screen| picture.dots(screen.picture.width(), screen.picture.height()));
        let picture = sizes.find_map(Result::ok).ok_or_else(|| {
            let path = expected.folder.join(&entry.file);
            Failure::input(format_args!("{} is no picture of a screen of the {}", path.display(), found.model), &renew)
        })?;
        Ok(Stored { entry: entry.clone(), picture })
    };
    // They are collected twice, so that it is always the first faulty file that is reported.
    let stored: Vec<_> = list.screens.par_iter().map(read).collect();
    let comparison = Comparison::new(&stored.into_iter().collect::<Outcome<Vec<_>>>()?, list, explorer, found);
    if !list.has_keys() {
        output::status(format_args!(
            "{name} holds only pictures; make it anew to compare what the keys send and switch as well"
        ));
    }

    target.clear_changes()?;
    let lines = comparison.screens.iter().map(describe_screen).chain(comparison.keys.iter().map(describe_key));
    output::result(output::printable(&lines.collect::<String>()))?;
    let incomplete = "the comparison is incomplete: it used up its budget of work";
    match comparison.summary() {
        Some(summary) => {
            if comparison.ran_out_of_work {
                output::warning(incomplete);
            }
            let page = target.write_changes(&comparison, style)?;
            Err(Failure::input(
                format_args!("{summary} not as in {name}"),
                format_args!("{} shows old, new and difference; {renew}", page.display()),
            ))
        }
        None if comparison.ran_out_of_work => Err(Failure::input(incomplete, "a higher --limit allows more work")),
        None => {
            let screens = output::count(found.screens.len(), "screen");
            output::result(output::printable(&format!("{screens}, as in {name}\n")))
        }
    }
}

fn describe_screen(change: &Change) -> String {
    let way = if change.actions.is_empty() { "power-on".to_owned() } else { Action::join(&change.actions) };
    let pixels = (change.verdict == Verdict::Changed).then(|| change.difference().count());
    let amount = pixels.map(|pixels| format!(", in {}", output::count(pixels, "pixel"))).unwrap_or_default();
    format!("{:<8}{} ({}) after {way}{amount}\n", change.verdict, change.stem, change.name)
}

fn describe_key(change: &KeyChange) -> String {
    let KeyChange { label, step, before, now, .. } = change;
    format!("{:<8}{label} ({step}) on {}\n  before: {before}\n  now:    {now}\n", Verdict::Changed, change.place())
}
