//! Outputs that wait for drawing. A burned unit draws from its own EEPROM, but a host must send all
//! of it down the line before the next command or macro has its turn.

use kitcomp_device::{MacroKind, Op, Walker};
use kitcomp_eeprom::Slot;

use super::calls::{BUDGET, Calls, CommandAt, out_of_budget};
use super::pictures::BITS_A_BYTE;
use super::survey::Survey;
use crate::Problem;
use crate::commands::Commands;
use crate::protocol::{self, POWER_ON};
use crate::registers::Registers;
use crate::runner::Runner;

const RELEASE: Slot = Slot::Macro(MacroKind::Touch, protocol::RELEASE);
const LONGEST_WAIT_IN_TENTHS: usize = 5;

/// What a macro sends, with the macros that it calls. Of a menu's macros the longest counts.
#[derive(Clone, Default)]
struct Traffic {
    bytes: usize,
    /// The bytes and the offset of the macro's own command that sends most.
    heaviest: (usize, usize),
    /// The last command that writes an output, and the bytes before it.
    output: Option<(usize, CommandAt)>,
    registers_after: Registers,
}

struct Meter<'a> {
    calls: &'a Calls<'a>,
    /// The commands that write an output, in order.
    outputs: Vec<CommandAt>,
}

type TrafficWalker = Walker<(Slot, Registers), Traffic, CommandAt>;

/// Where a release or port macro writes an output more than half a second after its cause.
pub(super) fn problems(calls: &Calls, survey: &Survey, baud: u32) -> Vec<Problem> {
    let (plan, outputs) = (calls.plan, survey.places_of(Op::WritePort));
    let is_urgent = |slot| matches!(slot, RELEASE | Slot::Macro(MacroKind::Port, _));
    if outputs.is_empty() || !plan.macros.keys().any(|&slot| is_urgent(slot)) {
        return Vec::new();
    }
    let (meter, walker) = (Meter { calls, outputs }, &mut Walker::new(BUDGET));
    let fresh = Runner::new(plan, &mut Commands::new(plan.model, usize::MAX)).registers;
    let start = meter.call(walker, POWER_ON, fresh).unwrap_or_default();
    let measure = |slot| (slot, meter.call(walker, slot, start.registers_after.clone()).unwrap_or_default());
    let mut macros: Vec<_> = calls.entry_points().into_iter().map(measure).collect();
    macros.push((POWER_ON, start));

    let tenths = |bytes: usize| bytes.saturating_mul(BITS_A_BYTE * 10).div_ceil(baud.max(1) as usize);
    let is_long = |bytes| tenths(bytes) > LONGEST_WAIT_IN_TENTHS;
    let problem = |(slot, offset), cause: String, output: String, bytes, help| {
        let time = format!("{}.{} s", tenths(bytes) / 10, tenths(bytes) % 10);
        Problem { slot, offset, message: format!("at {baud} baud, {cause} keeps {output} waiting for {time}"), help }
    };
    let urgent = macros.iter().filter(|(slot, _)| is_urgent(*slot));
    let urgent: Vec<_> = urgent.filter_map(|(slot, traffic)| Some((*slot, traffic.output?))).collect();
    let mut problems = Vec::new();
    for &(slot, (lead, at)) in urgent.iter().filter(|(_, (lead, _))| is_long(*lead)) {
        let help = "write the output first, and draw after it";
        problems.push(problem(at, format!("the drawing in {}", name(slot)), "this output".to_owned(), lead, help));
    }
    for (slot, traffic) in &macros {
        // A key whose release matters was pressed after power-on, and after the release before.
        let waiting = urgent.iter().filter(|(waiting, _)| *waiting != RELEASE || !matches!(*slot, POWER_ON | RELEASE));
        // A macro that is slow by itself has its warning above, and is no fault of each macro before it.
        let waits = waiting.filter(|(_, (lead, _))| !is_long(*lead) || is_long(traffic.bytes));
        let longest = waits.map(|&(waiting, (lead, _))| (traffic.bytes.saturating_add(lead), waiting)).max();
        if let Some((bytes, waiting)) = longest.filter(|&(bytes, _)| is_long(bytes)) {
            let (cause, output) = (format!("drawing {}", name(*slot)), format!("the output of {}", name(waiting)));
            let help = "draw less in one macro, or use a higher baud rate";
            problems.push(problem((*slot, traffic.heaviest.1), cause, output, bytes, help));
        }
    }
    problems.extend(walker.gave_up_at.map(out_of_budget));
    problems
}

fn name(slot: Slot) -> String {
    if slot == RELEASE { "the release macro".to_owned() } else { slot.to_string() }
}

impl Meter<'_> {
    fn call(&self, walker: &mut TrafficWalker, slot: Slot, entry: Registers) -> Option<Traffic> {
        let plan = self.calls.plan;
        walker.enter_once((slot, entry.clone()), |walker| {
            let (mut runner, mut out) = (Runner::default(), Commands::new(plan.model, usize::MAX));
            let mut traffic = Traffic::default();
            runner.registers = entry;
            for (offset, step) in plan.macros.get(&slot).into_iter().flatten() {
                let at = (slot, *offset);
                let callees = self.calls.callees(step);
                walker.reach(at, 1 + callees.len());
                let mut own = self.longest_of(walker, &callees, &runner.registers);
                if callees.is_empty() {
                    // Only a call can fail, and an act draws nothing.
                    let _ = runner.take(plan, step, &mut out);
                    let commands = out.take();
                    walker.reach(at, commands.len());
                    own.bytes = commands.iter().map(Vec::len).sum();
                    own.output = self.outputs.binary_search(&at).is_ok().then_some((0, at));
                } else {
                    runner.registers = own.registers_after;
                }
                let output = own.output.map(|(lead, at)| (traffic.bytes.saturating_add(lead), at));
                traffic.output = traffic.output.max(output);
                traffic.heaviest = traffic.heaviest.max((own.bytes, *offset));
                traffic.bytes = traffic.bytes.saturating_add(own.bytes);
            }
            Traffic { registers_after: runner.registers, ..traffic }
        })
    }

    /// The most that one of these macros sends, in all and before an output.
    fn longest_of(&self, walker: &mut TrafficWalker, slots: &[Slot], entry: &Registers) -> Traffic {
        let all: Vec<_> = slots.iter().filter_map(|&slot| self.call(walker, slot, entry.clone())).collect();
        let output = all.iter().filter_map(|traffic| traffic.output).max();
        let longest = all.into_iter().max_by_key(|traffic| traffic.bytes);
        Traffic {
            output,
            ..longest.unwrap_or_else(|| Traffic { registers_after: entry.clone(), ..Traffic::default() })
        }
    }
}
