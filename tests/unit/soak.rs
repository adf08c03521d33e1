//! The first few of the burns that `.ci/soak` runs.

#[path = "../../crates/kitcomp/examples/soak/trial.rs"]
mod trial;

use std::collections::BTreeSet;

#[test]
fn faulty_burns_end_right_or_are_repaired() {
    let endings: BTreeSet<_> = (0..48).map(|seed| trial::run(seed).unwrap()).collect();
    let units_with = |wanted| endings.iter().filter(|&&(_, ending)| ending == wanted).count();
    assert_eq!((units_with(trial::Ending::Survived), units_with(trial::Ending::Repaired)), (4, 4), "{endings:?}");
}

/// A fault makes a bare eDIP take the rest of the burn for a picture.
#[test]
fn a_seed_that_once_failed_is_repaired() {
    assert_eq!(trial::run(7844), Ok(("eDIP, bare", trial::Ending::Repaired)));
}
