use std::collections::HashMap;

use kitcomp_sim::{Panel, Step};

use super::findings::Screen;
use super::naming::Stems;
use crate::rehearsal::Rehearsal;

/// Makes one wait of those that follow each other, where the screen stays the same by that.
pub(super) fn join_waits(screen: &mut Screen, switched_on: &dyn Panel) {
    let mut steps = screen.steps.clone();
    steps.dedup_by(|later, earlier| match (*later, earlier) {
        (Step::Wait(more), Step::Wait(tenths)) if *tenths + more <= Step::MAX_WAIT => {
            *tenths += more;
            true
        }
        _ => false,
    });
    if steps != screen.steps && Rehearsal::screen_after(switched_on, &steps).as_ref() == Some(&screen.picture) {
        screen.steps = steps;
    }
}

/// Puts the combinations last, cuts the screens down to the limit, and names their files.
pub(super) fn shortlist(screens: Vec<Screen>, limit: usize) -> Vec<Screen> {
    let mut order: Vec<_> = (0..screens.len()).collect();
    order.sort_by_key(|&index| screens[index].is_combination);
    order.truncate(limit);
    let places: HashMap<_, _> = order.iter().enumerate().map(|(place, &index)| (index, place)).collect();
    let origins: Vec<_> = order.iter().map(|&index| nearest_origin(&screens, index, &places)).collect();

    let (mut found, mut stems) = (screens.into_iter().map(Some).collect::<Vec<_>>(), Stems::default());
    let mut screens: Vec<_> = order.iter().filter_map(|&index| found[index].take()).collect();
    for (screen, from) in screens.iter_mut().zip(origins) {
        (screen.stem, screen.from) = (stems.next(&screen.name), from);
        screen.exits.iter_mut().for_each(|exit| exit.target = exit.target.and_then(|old| places.get(&old).copied()));
    }
    screens
}

/// The last screen on the way to this one that is kept and is no combination, with all that is operated from there.
fn nearest_origin(screens: &[Screen], index: usize, places: &HashMap<usize, usize>) -> Option<(usize, String)> {
    let (mut from, mut labels) = screens[index].from.clone()?;
    while screens[from].is_combination || !places.contains_key(&from) {
        let (earlier, label) = screens[from].from.as_ref()?;
        (from, labels) = (*earlier, format!("{label}, {labels}"));
    }
    Some((places[&from], labels))
}
