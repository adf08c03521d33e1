use std::fmt;

use kitcomp_eeprom::Names;
use kitcomp_sim::{Panel, Step};

use crate::StepRunner;

/// Gives the commands for the words after `use:`, such as `READING/21.5`, or the reason why there are none.
/// Only a source knows its templates, so the caller supplies this.
pub type ExpandTemplate<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, String>;

/// Anything that a user can write as a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    Step(Step),
    /// The host sends a template. This holds the words after `use:`.
    Use(String),
}

impl Action {
    /// Reads a step as [`Step::parse`] does, or else `use:NAME/VALUE/VALUE`.
    pub fn parse(text: &str, names: &Names) -> Result<Self, String> {
        if let Some(words) = words_of_use(text) {
            return Ok(Self::Use(words.into()));
        }
        let with_use = |reason: String| reason.replace(Step::SYNTAX, &format!("use:TEMPLATE/VALUE, {}", Step::SYNTAX));
        Step::parse(text, names).map(Self::Step).map_err(with_use)
    }

    /// Splits a list of steps at its commas. A comma in a template's text, as in `use:READING/21,5`, is kept, unless
    /// another step follows it.
    pub fn split(list: &str) -> Vec<String> {
        let mut steps: Vec<String> = Vec::new();
        for part in list.split(',') {
            let starts_step =
                part.split_once(':').is_some_and(|(kind, _)| kind.trim().chars().all(char::is_alphabetic));
            match steps.last_mut().filter(|last| words_of_use(last).is_some() && !starts_step) {
                Some(last) => last.extend([",", part]),
                None => steps.push(part.to_owned()),
            }
        }
        steps
    }

    pub fn step(&self) -> Option<Step> {
        match self {
            Self::Step(step) => Some(*step),
            Self::Use(_) => None,
        }
    }

    /// Does the action on the virtual clock.
    pub fn perform(&self, unit: &mut dyn Panel, expand: ExpandTemplate) -> Result<(), String> {
        match self {
            Self::Step(step) => step.perform(unit),
            Self::Use(words) => {
                unit.perform_commands(&expand(words)?);
                unit.settle();
                Ok(())
            }
        }
    }

    /// As [`StepRunner::play`], for steps among which there may be templates.
    pub fn play_all(runner: &mut StepRunner, actions: &[Self], expand: ExpandTemplate) -> Result<(), (usize, String)> {
        let mut done = 0;
        loop {
            let steps: Vec<_> = actions[done..].iter().map_while(Self::step).collect();
            let template = actions.get(done + steps.len());
            if let (Some(Step::Stop(_)), Some(_)) = (steps.last(), template) {
                return Err((done + steps.len() - 1, "it can only be the last step of a preview".to_owned()));
            }
            runner.play(&steps).map_err(|(place, reason)| (done + place, reason))?;
            done += steps.len();
            let Some(Self::Use(words)) = template else { return Ok(()) };
            // The next turn lets its commands finish, so that a film shows them.
            runner.unit.perform_commands(&expand(words).map_err(|reason| (done, reason))?);
            done += 1;
        }
    }

    /// The actions as `--step` takes them.
    pub fn join(actions: &[Self]) -> String {
        actions.iter().map(Self::to_string).collect::<Vec<_>>().join(",")
    }
}

fn words_of_use(step: &str) -> Option<&str> {
    let (kind, words) = step.split_once(':')?;
    kind.trim().eq_ignore_ascii_case("use").then(|| words.trim_start())
}

impl From<Step> for Action {
    fn from(step: Step) -> Self {
        Self::Step(step)
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(step) => step.fmt(f),
            Self::Use(words) => write!(f, "use:{words}"),
        }
    }
}
