//! Burns simulated units over a faulty line, and fails if one ends wrong. `.ci/soak` runs it.

mod trial;

use std::collections::BTreeMap;
use std::process::ExitCode;

use rayon::prelude::*;

fn main() -> ExitCode {
    let Ok(count) = std::env::args().nth(1).map_or(Ok(10_000), |count| count.parse::<u64>()) else {
        eprintln!("usage: soak [NUMBER OF BURNS]");
        return ExitCode::from(2);
    };
    let mut tally = BTreeMap::new();
    let mut code = ExitCode::SUCCESS;
    for outcome in (0..count).into_par_iter().map(trial::run).collect::<Vec<_>>() {
        match outcome {
            Ok(ending) => *tally.entry(ending).or_insert(0) += 1,
            Err(complaint) => {
                println!("{complaint}");
                code = ExitCode::FAILURE;
            }
        }
    }
    for ((unit, ending), burns) in &tally {
        println!("{unit:<15} {burns:>6} {ending:?}");
    }
    println!("{} of {count} faulty burns ended with the right EEPROM", tally.values().sum::<u64>());
    code
}
