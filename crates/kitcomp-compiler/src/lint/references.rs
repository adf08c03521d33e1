//! What can be checked of a command without knowing the unit's state.

use kitcomp_device::{Family, Meaning, Op, Touch};
use kitcomp_eeprom::Slot;

use super::{Site, Subject};
use crate::findings::Findings;
use crate::{Code, Location};

/// What the program as a whole does.
#[derive(Default)]
pub(super) struct Survey {
    /// For each listing, those that it calls, and where.
    pub(super) calls: Vec<Vec<(usize, Location)>>,
    /// A bit for each bar that some macro defines.
    pub(super) bars: u64,
    pub(super) has_unknown_steps: bool,
    pub(super) resizes: bool,
    pub(super) turns_text: bool,
    pub(super) turns_pictures: bool,
}

pub(super) fn check(subject: &Subject, findings: &mut Findings) -> Survey {
    let mut survey = Survey::default();
    for listing in 0..subject.listings.len() {
        let mut calls = Vec::new();
        for site in subject.sites(listing) {
            let Some(site) = site else {
                survey.has_unknown_steps = true;
                continue;
            };
            calls.extend(subject.callee(&site.command).map(|callee| (callee, site.location)));
            match site.command.spec.op {
                Op::DefineBar(_) => survey.bars |= 1 << site.command.args[0],
                Op::Resize => survey.resizes = true,
                Op::TextAngle => survey.turns_text = true,
                Op::PictureAngle => survey.turns_pictures = true,
                Op::WritePort => check_level(subject, &site, findings),
                _ => {}
            }
            check_numbers(subject, &site, findings);
        }
        survey.calls.push(calls);
    }
    survey
}

fn check_numbers(subject: &Subject, site: &Site, findings: &mut Findings) {
    let (model, command) = (subject.program.model, site.command);
    for (index, (param, &value)) in command.spec.params.iter().zip(command.args).enumerate() {
        let undefined = |slot: &Slot| !(subject.is_defined)(*slot);
        let (code, slot, help) = match param.meaning {
            // The eDIP's font 0 is its terminal's.
            Meaning::Font if value != 0 && model.builtin_font(value).is_none() => {
                (Code::UndefinedFont, Slot::Font(value), "Font")
            }
            Meaning::Picture => (Code::UndefinedPicture, Slot::Picture(value), "Picture"),
            // The last of a run of macros is checked with the first.
            Meaning::Macro(_) if param.name == "last" => continue,
            Meaning::Macro(kind) => {
                let last = if param.name == "first" { command.args[index + 1] } else { value };
                let mut run = (value.min(last)..=value.max(last)).map(|number| Slot::Macro(kind, number));
                (Code::UndefinedMacro, run.find(undefined).unwrap_or(Slot::Macro(kind, value)), kind.heading())
            }
            Meaning::Trigger(kind) if command.spec.op == Op::MenuCall => {
                (Code::UndefinedMacro, Slot::Macro(kind, value), kind.heading())
            }
            Meaning::TouchField => {
                if let (None, Touch::Grid { columns, rows }) = (model.touch_field(value), model.touch) {
                    let help = format!("its {columns}x{rows} fields run from 1 to {}", model.touch_fields());
                    findings.add(
                        Code::OffGrid
                            .at(subject.operand(site, index), format!("the {model} has no touch field {value}"))
                            .help(help),
                    );
                }
                continue;
            }
            _ => continue,
        };
        if undefined(&slot) {
            let help = format!("define it with `{help}: {}`, or correct the number", slot.number().unwrap_or_default());
            findings.add(code.at(subject.operand(site, index), format!("{slot} is not defined")).help(help));
        }
    }
}

fn check_level(subject: &Subject, site: &Site, findings: &mut Findings) {
    let [port, level] = site.command.args_at(0);
    let all_ports = if subject.program.model.family == Family::Ic6963 { 8 } else { 0 };
    if port != all_ports && level > 2 {
        let help = format!("a single output takes 0, 1 or 2; port {all_ports} takes a bit for each");
        findings.add(
            Code::DoubtfulValue.at(subject.operand(site, 1), format!("{level} is no level for port {port}")).help(help),
        );
    }
}
