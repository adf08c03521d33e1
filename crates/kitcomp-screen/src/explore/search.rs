//! The search. A state is a unit with its keys and inputs; several states may look the same, and
//! are then one screen.

use std::collections::{HashMap, HashSet, VecDeque};

use kitcomp_device::{MacroKind, Rect};
use kitcomp_eeprom::{Image, Names, Program, Slot};
use kitcomp_sim::{Panel, Snapshot, Step, TENTH};

use super::choice::{self, Choice, is_adjustable};
use super::findings::{Exit, Exploration, Screen};
use super::fingerprint::{Corners, Fingerprint, corners, fingerprint, layout};
use super::naming::Namer;
use super::passing::{self, Glimpse};
use super::shortlist::{join_waits, shortlist};

/// On a page with more switches and sliders than this, each is tried alone and not with the others.
const MAX_COMBINED: usize = 3;
/// No command delays a macro for longer, in tenths.
const LONGEST_DELAY: u16 = 256;
/// Enough of an answer to see what it is.
const MAX_SENT: usize = 64;

/// What can make a screen look new.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Macro(Slot),
    Touch(Corners, String),
}

struct State {
    unit: Box<dyn Panel>,
    screen: usize,
    steps: Vec<Step>,
    /// The switches and sliders that were set since the page came up.
    adjusted: Vec<Rect>,
    /// Whether to wait here for timed macros. Those that were started before have been waited for.
    waits: bool,
}

struct Search<'a> {
    program: &'a Program,
    names: &'a Names,
    namer: Namer<'a>,
    limit: usize,
    screens: Vec<Screen>,
    by_look: HashMap<Snapshot, usize>,
    states: HashSet<Fingerprint>,
    waiting: VecDeque<State>,
    /// Screens that pass, with the steps before their stop and where they are seen. Some may yet turn out to stay.
    passing: Vec<(Glimpse, Vec<Step>, (usize, String))>,
    ran: HashSet<Slot>,
    /// What has been seen to change a screen.
    shown: HashSet<Cause>,
    stopped: bool,
}

/// Finds the screens of an image, `limit` of them at most. The same image always gives the same result.
pub fn explore(image: &Image, names: &Names, limit: usize) -> Exploration {
    let program = &image.program;
    let mut search = Search {
        program,
        names,
        namer: Namer::new(program, names),
        limit: limit.max(1),
        screens: Vec::new(),
        by_look: HashMap::new(),
        states: HashSet::new(),
        waiting: VecDeque::new(),
        passing: Vec::new(),
        ran: HashSet::new(),
        shown: HashSet::new(),
        stopped: false,
    };
    let switched_on = kitcomp_sim::power_on_with(image);
    let start = search.power_on(switched_on.fork());
    search.drain();
    // A macro that another of these calls is most likely a part of a screen, unless it starts one of its own.
    let called: HashSet<_> = search.for_the_host().into_iter().flat_map(|slot| callees(&start, slot)).collect();
    for slot in search.for_the_host() {
        if !called.contains(&slot) || search.namer.is_page(slot) {
            search.attempt(&start, &by_host(slot));
        }
    }
    search.drain();
    for slot in search.for_the_host() {
        if !search.ran.contains(&slot) {
            search.attempt(&start, &by_host(slot));
            search.drain();
        }
    }
    search.add_passing();
    search.screens.iter_mut().for_each(|screen| join_waits(screen, &*switched_on));
    search.finish()
}

impl Search<'_> {
    fn power_on(&mut self, mut unit: Box<dyn Panel>) -> State {
        let splashes = passing::while_waiting(unit.fork()).into_iter();
        self.passing.extend(splashes.map(|glimpse| (glimpse, Vec::new(), (0, "before this".to_owned()))));
        unit.settle();
        unit.take_output();
        let ran = unit.take_macros_run();
        let name = self.namer.constant_among(&ran);
        self.add_screen(&*unit, Vec::new(), name.unwrap_or_else(|| "power-on".to_owned()), None, false);
        self.ran.extend(&ran);
        self.shown.extend(ran.into_iter().map(Cause::Macro));
        self.states.insert(fingerprint(&*unit, 0));
        let state = |unit| State { unit, screen: 0, steps: Vec::new(), adjusted: Vec::new(), waits: true };
        self.waiting.push_back(state(unit.fork()));
        state(unit)
    }

    fn drain(&mut self) {
        while let Some(state) = self.waiting.pop_front() {
            let adjustables = state.unit.keys().iter().filter(|key| is_adjustable(key)).count();
            let may_adjust = |area| adjustables <= MAX_COMBINED || state.adjusted.iter().all(|&set| Some(set) == area);
            for choice in choice::choices(&*state.unit, self.program, self.names) {
                if !choice.adjusts || may_adjust(choice.area) {
                    self.attempt(&state, &self.allowing_for_inversion(&state, choice));
                }
            }
            if let Some(tenths) = self.time_to_wait(&state) {
                let label = format!("after {}.{} s", tenths / 10, tenths % 10);
                self.attempt(&state, &Choice::new(Step::Wait(tenths), label));
            }
        }
    }

    /// A unit can be told to invert its inputs, and a port macro then answers to the opposite levels.
    fn allowing_for_inversion(&self, state: &State, choice: Choice) -> Choice {
        let Step::Port(number) = choice.step else { return choice };
        let opposite = !number & ((1u16 << self.program.model.ports.value) - 1) as u8;
        let mut unit = state.unit.fork();
        unit.set_inputs(opposite);
        let is_inverted = unit.take_macros_run().first() == Some(&Slot::Macro(MacroKind::Port, number));
        if is_inverted { choice::inputs(opposite) } else { choice }
    }

    /// Until a timed macro runs that has not run before, or the last one has run.
    fn time_to_wait(&self, state: &State) -> Option<u16> {
        let mut unit = (state.waits && state.unit.has_timed_macros()).then(|| state.unit.fork())?;
        (1..=LONGEST_DELAY).find(|_| {
            unit.advance(TENTH);
            !unit.has_timed_macros() || unit.take_macros_run().iter().any(|slot| !self.ran.contains(slot))
        })
    }

    fn attempt(&mut self, from: &State, choice: &Choice) {
        let mut unit = from.unit.fork();
        if choice.step.perform(&mut *unit).is_err() {
            return;
        }
        let (ran, mut sent) = (unit.take_macros_run(), unit.take_output());
        if choice.plain_fields > 0 && ran.is_empty() {
            self.screens[from.screen].plain_fields = if sent.is_empty() { 0 } else { choice.plain_fields };
            return;
        }
        let new_macros: Vec<_> = ran.iter().copied().filter(|&slot| self.ran.insert(slot)).collect();
        let ran_new_macro = !new_macros.is_empty();
        // What was waited for counts, and not what went on in the background meanwhile.
        let ran = if ran_new_macro && matches!(choice.step, Step::Wait(_)) { new_macros } else { ran };
        let steps = [&from.steps[..], &[choice.step]].concat();
        let target = self.screen_of(&*unit, from, choice, &ran, &steps);
        if ran_new_macro {
            for glimpse in passing::during(&*from.unit, choice.step, choice.area, &*unit) {
                let label = format!("{}, {}", choice.label, if glimpse.tenths == 0 { "held" } else { "briefly" });
                self.passing.push((glimpse, steps.clone(), (from.screen, label)));
            }
        }

        sent.truncate(MAX_SENT);
        let exit = Exit {
            step: choice.step,
            label: choice.label.clone(),
            area: choice.area,
            runs: choice.own_macro(&ran),
            sent,
            target,
        };
        let changes_nothing = exit.area.is_none() && exit.runs.is_none() && target == Some(from.screen);
        if !changes_nothing && !self.screens[from.screen].exits.contains(&exit) {
            self.screens[from.screen].exits.push(exit);
        }

        let Some(screen) = target else { return };
        let print = fingerprint(&*unit, screen);
        let is_same_page = print.layout == layout(&*from.unit);
        if !self.states.contains(&print) && !ran_new_macro && self.states.len() >= 4 * self.limit + 256 {
            self.stopped = true;
        } else if self.states.insert(print) || ran_new_macro {
            let mut adjusted = if is_same_page { from.adjusted.clone() } else { Vec::new() };
            adjusted.extend(choice.area.filter(|_| choice.adjusts && is_same_page));
            self.waiting.push_back(State { unit, screen, steps, adjusted, waits: ran_new_macro });
        }
    }

    /// The screen that a step has led to, which is added if it is new and there is room.
    fn screen_of(
        &mut self,
        unit: &dyn Panel,
        from: &State,
        choice: &Choice,
        ran: &[Slot],
        steps: &[Step],
    ) -> Option<usize> {
        let known = self.by_look.get(&unit.snapshot()).copied();
        if known == Some(from.screen) {
            return known;
        }
        let touch = choice.area.map(|area| Cause::Touch(corners(area), choice.label.clone()));
        let shown_before = self.shown.len();
        self.shown.extend(ran.iter().copied().map(Cause::Macro).chain(touch));
        let is_combination = self.shown.len() == shown_before;
        if known.is_some() {
            return known;
        }
        // What shows something new is let in past the limit, and puts out a combination in the end.
        if self.screens.len() >= self.limit * if is_combination { 1 } else { 2 } {
            self.stopped = true;
            return None;
        }
        let name = self.namer.name(ran, choice).unwrap_or_else(|| choice.label.clone());
        Some(self.add_screen(unit, steps.to_vec(), name, Some((from.screen, choice.label.clone())), is_combination))
    }

    fn add_screen(
        &mut self,
        unit: &dyn Panel,
        steps: Vec<Step>,
        name: String,
        from: Option<(usize, String)>,
        is_combination: bool,
    ) -> usize {
        self.by_look.insert(unit.snapshot(), self.screens.len());
        let (picture, stem, exits) = (unit.screen(), String::new(), Vec::new());
        self.screens.push(Screen { picture, steps, name, stem, is_combination, from, exits, plain_fields: 0 });
        self.screens.len() - 1
    }

    fn add_passing(&mut self) {
        for (Glimpse { tenths, mut unit }, mut steps, from) in std::mem::take(&mut self.passing) {
            if !self.by_look.contains_key(&unit.snapshot()) {
                let name = self.namer.of_macros(&unit.take_macros_run()).unwrap_or_else(|| from.1.clone());
                steps.push(Step::Stop(tenths));
                self.add_screen(&*unit, steps, name, Some(from), false);
            }
        }
    }

    fn not_run(&self) -> Vec<Slot> {
        let stored = |slot: &Slot| matches!(*slot, Slot::Macro(kind, number) if self.program.macro_bytes(kind, number).is_some_and(|bytes| !bytes.is_empty()));
        let mut slots: Vec<_> = self.program.items.iter().map(|item| item.slot).filter(stored).collect();
        slots.retain(|slot| !self.ran.contains(slot));
        slots.sort();
        slots
    }

    /// The macros not yet run that no finger and no input starts.
    fn for_the_host(&self) -> Vec<Slot> {
        let is_for_host =
            |slot: &Slot| matches!(slot, Slot::Macro(kind, _) if *kind == MacroKind::Normal || !kind.is_numbered());
        self.not_run().into_iter().filter(is_for_host).collect()
    }

    fn finish(self) -> Exploration {
        let stopped_at = (self.stopped || self.screens.len() > self.limit).then_some(self.limit);
        let (model, unreached) = (self.program.model, self.not_run());
        Exploration { model, screens: shortlist(self.screens, self.limit), unreached, stopped_at }
    }
}

fn by_host(slot: Slot) -> Choice {
    match slot {
        Slot::Macro(kind, _) if !kind.is_numbered() => Choice::new(Step::Restart(kind), kind.name()),
        _ => Choice::new(Step::Macro(slot.number().unwrap_or_default()), "the host"),
    }
}

/// The other macros that a macro runs, at once or timed.
fn callees(start: &State, slot: Slot) -> Vec<Slot> {
    let mut unit = start.unit.fork();
    if by_host(slot).step.perform(&mut *unit).is_ok() && unit.has_timed_macros() {
        unit.advance(TENTH * LONGEST_DELAY.into());
    }
    unit.take_macros_run().into_iter().filter(|&ran| ran != slot).collect()
}
