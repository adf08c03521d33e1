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

/// Faults leave a bare eDIP in the middle of a picture, and of an echo.
#[test]
fn rare_seeds_are_repaired() {
    for seed in [7844, 79384] {
        assert_eq!(trial::run(seed), Ok(("eDIP, bare", trial::Ending::Repaired)));
    }
}
