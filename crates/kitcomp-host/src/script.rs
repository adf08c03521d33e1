//! One macro written out, for a host that sends it and leaves.

use std::collections::BTreeSet;
use std::time::Duration;

use kitcomp_device::{Decoded, FACTORY_BAUD, Family, MAX_CALL_DEPTH, MacroKind, Meaning, Op};
use kitcomp_eeprom::{Program, Slot};
use miette::Diagnostic;
use thiserror::Error;

use crate::commands::Commands;
use crate::edip_text::Typesetter;
use crate::lower::{Target, lower};
use crate::runner::{Runner, TooDeep};
use crate::step::{Act, Reply};
use crate::{Plan, Problem, TENTH};

/// Over four minutes at the factory's baud rate.
const MAX_BYTES: usize = 256 << 10;

/// The size bytes and pixels of the largest screen.
const LONGEST_PICTURE: usize = 2 + 256 / 8 * 128;

/// A macro made to stand alone: its calls, stored pictures and texts in added fonts are written out.
pub struct Script {
    plan: Plan,
    slot: Slot,
    problems: Vec<Problem>,
    unplayed: Option<String>,
    /// What the macro needs the EEPROM for, and so will not work as meant.
    pub warnings: Vec<String>,
}

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum ScriptError {
    #[error("{0} is not defined")]
    #[diagnostic(help("give the number or name of a `Macro:` in the source"))]
    Undefined(Slot),
    #[error("the calls go more than {MAX_CALL_DEPTH} deep at {0}")]
    #[diagnostic(help("`kitcomp check` shows the recursion or the chain of calls"))]
    TooDeep(Slot),
    #[error("with its calls written out, the macro is over {} kB", MAX_BYTES >> 10)]
    #[diagnostic(help("send a macro that draws one screen"))]
    TooLong,
}

/// Bytes after which the unit can be asked for an acknowledgement.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Piece {
    pub bytes: Vec<u8>,
    pub wait: Duration,
    /// The most that the unit may answer.
    pub reply_len: usize,
    /// Whether the unit may have stopped listening by the end of it.
    pub deselected: bool,
}

impl Script {
    /// The macro finds the fonts and modes that the power-on macro leaves, as it would on a burned unit.
    pub fn new(program: &Program, number: u8) -> Result<Self, ScriptError> {
        Self::of(program, Slot::Macro(MacroKind::Normal, number))
    }

    /// The same for a macro of any kind, such as an eDIP's power-on macro.
    pub fn of(program: &Program, slot: Slot) -> Result<Self, ScriptError> {
        program.get(slot).filter(|_| matches!(slot, Slot::Macro(..))).ok_or(ScriptError::Undefined(slot))?;
        let plan = lower(program, Target::Script, FACTORY_BAUD);
        let (written, outcome) = write_out(&plan, slot, usize::MAX);
        outcome?;
        let known = plan.problems.iter().filter(|problem| written.macros.contains(&problem.slot));
        let problems: Vec<Problem> = known.cloned().chain(written.problems.iter().cloned()).collect();
        let unplayed = unplayed(&plan, &written);
        let mut warnings: Vec<String> = problems.iter().map(|problem| problem.message.clone()).collect();
        warnings.dedup();
        warnings.extend(unplayed.clone());
        Ok(Self { plan, slot, problems, unplayed, warnings })
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.pieces(usize::MAX).into_iter().flat_map(|piece| piece.bytes).collect()
    }

    /// The script in pieces of at most `limit` bytes, as far as its commands can be cut.
    pub fn pieces(&self, limit: usize) -> Vec<Piece> {
        write_out(&self.plan, self.slot, limit).0.pieces
    }

    /// Those of the warnings that are about one command.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The other warning: which kinds of macro will not run, since the host does not stay.
    pub fn unplayed(&self) -> Option<&str> {
        self.unplayed.as_deref()
    }
}

#[derive(Default)]
struct Written {
    pieces: Vec<Piece>,
    macros: BTreeSet<Slot>,
    problems: BTreeSet<Problem>,
    cycles: bool,
}

struct Writer<'a> {
    plan: &'a Plan,
    runner: Runner,
    out: Commands,
    typesetter: Option<Typesetter<'a>>,
    /// The bytes so far, plus one for each step. `None` when a script that has passed this check is cut into pieces.
    size: Option<usize>,
    written: Written,
}

fn write_out(plan: &Plan, wanted: Slot, limit: usize) -> (Written, Result<(), ScriptError>) {
    let mut out = Commands::new(plan.model, usize::MAX);
    let runner = Runner::new(plan, &mut out);
    let typesetter = (plan.model.family == Family::Edip).then(|| Typesetter::new(&plan.program));
    let mut writer = Writer { plan, runner, out, typesetter, size: Some(0), written: Written::default() };
    let power_on = Slot::Macro(plan.model.power_on_macro(), 0);
    if wanted != power_on && writer.run(power_on).is_err() {
        writer.runner = Runner::new(plan, &mut writer.out);
    }
    (writer.out, writer.written) = (Commands::new(plan.model, limit), Written::default());
    writer.size = (limit == usize::MAX).then_some(0);
    let outcome = writer.run(wanted).and_then(|cycle| cycle.map_or(Ok(None), |first| writer.run(first)));
    (writer.written, outcome.map(drop))
}

impl Writer<'_> {
    /// Gives the first macro of the cycle that is to follow, if any.
    fn run(&mut self, slot: Slot) -> Result<Option<Slot>, ScriptError> {
        let (too_deep, mut cycle) = (|TooDeep(slot)| ScriptError::TooDeep(slot), None);
        self.runner.call(self.plan, slot).map_err(too_deep)?;
        while let Some(running) = self.runner.running() {
            self.written.macros.insert(running);
            let position = self.runner.position(self.plan);
            let act = self.runner.step(self.plan, &mut self.out).map_err(too_deep)?;
            self.typeset(position);
            self.out.take().into_iter().for_each(|bytes| self.add(Piece { bytes, ..Piece::default() }, None));
            match act {
                Some(Act::Cycle(asked)) => cycle = Some(Slot::Macro(MacroKind::Normal, asked.first)),
                Some(Act::CallChosen(slot)) => drop(self.runner.call(self.plan, slot).map_err(too_deep)?),
                Some(act) => self.leave_to_unit(act),
                None => {}
            }
            self.size = self.size.map(|size| size + 1);
            if self.size > Some(MAX_BYTES) {
                return Err(ScriptError::TooLong);
            }
        }
        self.written.cycles |= cycle.is_some();
        Ok(cycle)
    }

    fn typeset(&mut self, position: Option<(Slot, usize)>) {
        let (Some(typesetter), Some((slot, offset))) = (&mut self.typesetter, position) else { return };
        for bytes in self.out.take() {
            self.written.problems.extend(typesetter.pass(bytes, &mut self.out).map(|font| Problem {
                slot,
                offset,
                message: format!("font {font} needs the EEPROM; the unit will use whatever it has under that number"),
                help: "an eDIP draws labels and menus by itself, so burn it",
            }));
        }
    }

    fn leave_to_unit(&mut self, act: Act) {
        let encode = |op, args: &[u8], tail: &[u8]| self.plan.model.encode(op, args, tail).unwrap_or_default();
        let (bytes, wait, reply_len, surely_listens) = match act {
            Act::Wait(tenths) => (encode(Op::Wait, &[tenths], &[]), TENTH * tenths.into(), 0, None),
            Act::Tell(data) => (encode(Op::Send, &[], &data), Duration::ZERO, data.len(), None),
            Act::Ask(bytes, Reply::Bytes(len)) => (bytes, Duration::ZERO, len, None),
            Act::Ask(bytes, Reply::Picture) => (bytes, Duration::ZERO, LONGEST_PICTURE, None),
            Act::Select { bytes, surely_listens } => (bytes, Duration::ZERO, 0, surely_listens),
            Act::Cycle(_) | Act::Read(_) | Act::CallChosen(_) => return,
        };
        self.add(Piece { bytes, wait, reply_len, deselected: false }, surely_listens);
    }

    fn add(&mut self, piece: Piece, surely_listens: Option<bool>) {
        let was_deselected = self.written.pieces.last().is_some_and(|last| last.deselected);
        self.size = self.size.map(|size| size + piece.bytes.len());
        self.written
            .pieces
            .push(Piece { deselected: surely_listens.map_or(was_deselected, |listens| !listens), ..piece });
    }
}

fn unplayed(plan: &Plan, written: &Written) -> Option<String> {
    let model = plan.model;
    let commands = written.pieces.iter().flat_map(|piece| model.disassemble(&piece.bytes));
    let triggered: BTreeSet<MacroKind> = commands
        .filter_map(|(decoded, _)| if let Decoded::Command(command) = decoded { Some(command) } else { None })
        .flat_map(|command| command.spec.params.iter().zip(command.args))
        .filter_map(|(param, &number)| match param.meaning {
            Meaning::Trigger(kind) => plan.has_macro(kind, number).then_some(kind),
            _ => None,
        })
        .chain((model.ports.value > 0 && plan.has_any(MacroKind::Port)).then_some(MacroKind::Port))
        .collect();
    let mut kinds: Vec<String> = triggered.into_iter().map(|kind| format!("{}s", kind.name())).collect();
    kinds.extend(written.cycles.then(|| "cyclic macros, but for the first,".to_owned()));
    let last = kinds.pop()?;
    let kinds = if kinds.is_empty() { last } else { format!("{} and {last}", kinds.join(", ")) };
    Some(match model.family {
        Family::Edip => format!("{kinds} will not run until the unit is burned"),
        _ => format!("{kinds} will not run; `kitcomp run` plays them"),
    })
}
