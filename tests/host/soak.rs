//! A few of the plays that `.ci/soak` runs.

#[path = "../../crates/kitcomp/examples/play_soak/script.rs"]
mod script;
#[path = "../../crates/kitcomp/examples/play_soak/trial.rs"]
mod trial;

use self::script::Script;
use self::trial::Noisy;
use super::rig::{self, Player, Program};

fn play(player: impl Fn(&Script) -> Player) {
    for number in 0..4 {
        let script = Script::new(number);
        let player = player(&script);
        for seed in 100 * number..100 * number + 3 {
            trial::run(seed, &script, player.clone(), Noisy::ToHost)
                .unwrap_or_else(|why| panic!("{why}\n{}", script.source));
        }
    }
}

#[test]
fn faulty_plays_under_run_switch_what_a_burned_unit_would() {
    play(|_| Player::Run);
}

#[test]
#[ignore = "needs gcc"]
fn faulty_plays_under_the_driver_switch_what_a_burned_unit_would() {
    play(|script| Player::Driver(Program::of(&script.project)));
}
