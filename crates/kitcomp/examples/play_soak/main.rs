//! Plays seeded programs over a faulty line, under `run`'s player and the compiled driver in turn. It fails if the
//! outputs or the screen differ from a burned unit's. `.ci/soak` runs it.

#[path = "../../../../tests/host/rig/mod.rs"]
mod rig;
mod script;
mod trial;

use std::collections::BTreeMap;
use std::process::ExitCode;

use rayon::prelude::*;

use self::rig::{Player, Program};
use self::script::Script;
use self::trial::Noisy;

/// Each program is compiled once, and played so often.
const PLAYS_OF_A_PROGRAM: u64 = 100;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1).peekable();
    let noisy = if arguments.next_if_eq("--noise-to-unit").is_some() { Noisy::BothWays } else { Noisy::ToHost };
    let numbers: Result<Vec<u64>, _> = arguments.map(|number| number.parse()).collect();
    let seeds = match numbers.as_deref() {
        Ok([]) => 0..10_000,
        Ok(&[count]) => 0..count,
        Ok(&[count, first]) => first..first + count,
        _ => {
            eprintln!("usage: play_soak [--noise-to-unit] [NUMBER OF PLAYS [FIRST SEED]]");
            return ExitCode::from(2);
        }
    };
    let seeds: Vec<u64> = seeds.collect();
    let programs: Vec<&[u64]> = seeds.chunk_by(|a, b| a / PLAYS_OF_A_PROGRAM == b / PLAYS_OF_A_PROGRAM).collect();
    let (mut tally, mut code) = (BTreeMap::new(), ExitCode::SUCCESS);
    for (player, outcome) in programs.into_par_iter().flat_map(|seeds| play(seeds, noisy)).collect::<Vec<_>>() {
        match outcome {
            Ok(ending) => *tally.entry((player, ending)).or_insert(0) += 1,
            Err(complaint) => {
                println!("{player}, {complaint}");
                code = ExitCode::FAILURE;
            }
        }
    }
    for ((player, ending), plays) in &tally {
        println!("{player:<7} {plays:>6} {ending:?}");
    }
    println!("{} of {} faulty plays broke no rule", tally.values().sum::<u64>(), seeds.len());
    if let [seed] = seeds[..] {
        println!("{}", Script::new(seed / PLAYS_OF_A_PROGRAM).source);
    }
    code
}

fn play(seeds: &[u64], noisy: Noisy) -> Vec<(&'static str, Result<trial::Ending, String>)> {
    let script = Script::new(seeds[0] / PLAYS_OF_A_PROGRAM);
    let players = [("run", Player::Run), ("driver", Player::Driver(Program::of(&script.project)))];
    let play = |&seed: &u64| {
        let (name, player) = players[seed as usize % players.len()].clone();
        (name, trial::run(seed, &script, player, noisy))
    };
    seeds.iter().map(play).collect()
}
