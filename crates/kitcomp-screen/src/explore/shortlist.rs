//! Tidying what the search has found.

use std::collections::HashMap;

use kitcomp_sim::{Panel, Step};

use super::explorer::Explorer;
use super::findings::Screen;
use super::naming::Stems;
use crate::Action;

/// Joins the waits that follow each other on the way to a screen, if that still leads to the same screen.
pub(super) fn join_waits(screen: &mut Screen, explorer: &Explorer, switched_on: &dyn Panel) {
    let mut actions = screen.actions.clone();
    actions.dedup_by(|later, earlier| match (later.step(), earlier) {
        (Some(Step::Wait(more)), Action::Step(Step::Wait(tenths))) if *tenths + more <= Step::MAX_WAIT => {
            *tenths += more;
            true
        }
        _ => false,
    });
    if actions != screen.actions && explorer.screen_after(switched_on, &actions).as_ref() == Some(&screen.picture) {
        screen.actions = actions;
    }
}

/// Puts the combinations last, cuts the screens down to the limit, and names their files.
pub(super) fn shortlist(screens: Vec<Screen>, limit: usize) -> Vec<Screen> {
    let mut order: Vec<_> = (0..screens.len()).collect();
    order.sort_by_key(|&index| screens[index].is_combination);
    order.truncate(limit);
    let new_index: HashMap<_, _> = order.iter().enumerate().map(|(new, &old)| (old, new)).collect();
    let origins: Vec<_> = order.iter().map(|&index| nearest_origin(&screens, index, &new_index)).collect();

    let (mut found, mut stems) = (screens.into_iter().map(Some).collect::<Vec<_>>(), Stems::default());
    let mut screens: Vec<_> = order.iter().filter_map(|&index| found[index].take()).collect();
    for (screen, from) in screens.iter_mut().zip(origins) {
        (screen.stem, screen.from) = (stems.next(&screen.name), from);
        screen.steps = screen.actions.iter().filter_map(Action::step).collect();
        // A page is no combination and was found before its variants, so it is kept if any of them is.
        screen.page = new_index[&screen.page];
        screen.exits.iter_mut().for_each(|exit| exit.target = exit.target.and_then(|old| new_index.get(&old).copied()));
    }
    screens
}

/// The last screen on the way to this one that is kept and is no combination, with the labels of all steps from there.
fn nearest_origin(screens: &[Screen], index: usize, new_index: &HashMap<usize, usize>) -> Option<(usize, String)> {
    let (mut from, mut labels) = screens[index].from.clone()?;
    while screens[from].is_combination || !new_index.contains_key(&from) {
        let (earlier, label) = screens[from].from.as_ref()?;
        (from, labels) = (*earlier, format!("{label}, {labels}"));
    }
    Some((new_index[&from], labels))
}
