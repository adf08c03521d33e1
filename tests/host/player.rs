//! The player on a line that takes no time.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;
use kitcomp_host::{Cable, Lost, Plan, Player};
use kitcomp_sim::{SerialUnit, TENTH};

use super::claims;
use super::rig::Project;
use super::twins::{Host, Twins};

struct Played {
    plan: Plan,
    player: Player,
    now: Duration,
    written: Vec<u8>,
}

fn player(plan: Plan) -> Player {
    Player::new(plan, Cable::new(Duration::ZERO, true))
}

fn played(project: &Project) -> Box<dyn Host> {
    playing(project.plan())
}

fn playing(plan: Plan) -> Box<dyn Host> {
    let mut played = Played { player: player(plan.clone()), plan, now: Duration::ZERO, written: Vec::new() };
    played.advance();
    Box::new(played)
}

impl Played {
    fn advance(&mut self) {
        match self.player.advance(self.now) {
            Ok(bytes) => self.written.extend(bytes),
            Err(lost) => {
                assert_eq!(lost, Lost::Restarted);
                self.player = player(self.plan.clone());
                self.advance();
            }
        }
    }
}

impl Host for Played {
    fn receive(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.player.receive(byte);
            self.advance();
        }
    }

    fn tick(&mut self) {
        self.now += TENTH;
        self.advance();
    }

    fn call(&mut self, number: u8) {
        self.player.call(number);
        self.advance();
    }

    fn take_written(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.written)
    }

    fn take_told(&mut self) -> Vec<u8> {
        self.player.take_output()
    }
}

#[test]
fn the_examples_work() {
    claims::the_examples_work(&played);
}

#[test]
fn random_programs_work() {
    claims::random_programs_work(&played, 33);
    claims::rare_states_are_followed(&played);
}

#[test]
fn keys_are_told_from_inputs() {
    claims::keys_are_told_from_inputs(&played);
}

#[test]
fn keys_are_told_from_what_the_program_sends() {
    claims::keys_are_told_from_what_the_program_sends(&played);
}

#[test]
fn a_restart_is_noticed() {
    claims::a_restart_is_noticed(&played);
}

#[test]
fn a_used_unit_is_put_back_as_after_power_on() {
    claims::a_used_unit_is_put_back_as_after_power_on(&played);
}

#[test]
fn what_an_earlier_version_defined_shows_no_more() {
    let own = "#E 1, 255, 255, 255, 255, 255, 255, 255, 255";
    for (model, font, text) in [("KIT240-7", 3, "#ZL"), ("GE240-6", 2, "#Z")] {
        let cases = [(own, format!("{text} 9, 9, 1")), ("#BR 2, 0, 0, 50, 9, 0, 50, 1", "#B 2, 30".into())];
        for (definition, usage) in cases.into_iter().chain([("#DS\n#CB\n#DL", "#CR".into())]) {
            let version = |body: &str| Project::of(&format!("{model}\nMacro: 0\n#F {font}, 1, 1\n{body}\n"));
            let (old, new) = (version(definition), version(&usage));
            // A version between the two never reached the unit.
            for (plan, is_fresh) in [(new.plan(), false), (new.plan().after(&new.plan().after(&old.plan())), true)] {
                let mut twins = Twins::new(&old, &played);
                twins.host = playing(plan);
                twins.converse();
                assert_eq!(twins.blank.screen() == new.burned().screen(), is_fresh, "{model}: {usage}");
            }
        }
    }
}

#[test]
fn endless_macros_hold_nothing_up() {
    let mut recursion = player(Project::of("GE128-69\nMacro: 0\n#MN 1\nMacro: 1\n#MN 1\n").plan());
    recursion.advance(Duration::ZERO).unwrap();
    assert_eq!(recursion.take_stopped(), [Slot::Macro(MacroKind::Normal, 1)]);

    // It never rests and sends nothing, yet a call ends it.
    let project = Project::of("GE128-69\nMacro: 0\n#MA 0, 0, 1\nMacro: 1\n#S 'ok'\n");
    let (mut restless, mut blank) = (played(&project), project.blank());
    for round in 0..8 {
        (round == 4).then(|| restless.call(1));
        blank.receive(&restless.take_written());
        restless.receive(&blank.take_output());
    }
    assert_eq!(restless.take_told(), b"ok");
}

#[test]
fn noise_never_stops_the_player() {
    let (plan, mut rng) = (Project::example("panel.kmc").plan(), fastrand::Rng::with_seed(1));
    let (mut player, mut restarts) = (player(plan.clone()), 0);
    for now in (0..20_000).map(Duration::from_millis) {
        player.receive([0, 0, 1, 3, 6, 160, 161, 255, rng.u8(..)][rng.usize(..9)]);
        if player.advance(now).is_err() {
            (player, restarts) = (self::player(plan.clone()), restarts + 1);
        }
    }
    assert!(restarts < 1000);
}
