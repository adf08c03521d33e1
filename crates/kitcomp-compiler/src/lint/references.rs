//! What can be checked without knowing the unit's state.

use std::ops::RangeInclusive;

use kitcomp_device::edip::{self, EdipOp, MenuKey, TerminalOp, TouchOp};
use kitcomp_device::{Family, MacroKind, Meaning, Op, Tail, Touch};
use kitcomp_eeprom::Slot;

use super::subject::{Site, Subject};
use super::survey::Survey;
use super::{labels, texts};
use crate::findings::Findings;
use crate::{Code, Diagnostic};

pub(super) fn check(subject: &Subject, survey: &Survey, findings: &mut Findings) {
    let (macros, is_edip, mut found) = (subject.macros, subject.model.family == Family::Edip, Vec::new());
    for site in (0..macros.listings.len()).flat_map(|listing| macros.sites(listing)).flatten() {
        found.extend((0..site.command.args.len()).filter_map(|index| dangling(subject, &site, index)));
        found.extend(doubtful_value(subject, &site));
        if is_edip && !site.command.tail.is_empty() {
            found.extend(cut_text(subject, &site).into_iter().chain(labels::lost_letter(subject, &site)));
        }
        found.drain(..).for_each(|diagnostic| findings.add(diagnostic));
    }
    if is_edip {
        let found = missing_start_up(subject).into_iter().chain(stray_menu_keys(subject, survey));
        found.for_each(|diagnostic| findings.add(diagnostic));
    }
}

/// A parameter that names what does not exist.
fn dangling(subject: &Subject, site: &Site, index: usize) -> Option<Diagnostic> {
    let (model, command) = (subject.model, site.command);
    let (param, value) = (command.spec.params[index], command.args[index]);
    let undefined = |slot: &Slot| !subject.is_defined(*slot);
    let (code, slot, heading) = match param.meaning {
        // The eDIP's font 0 is its terminal's.
        Meaning::Font if value != 0 && model.builtin_font(value).is_none() && param.values(model).is_certain(value) => {
            (Code::UndefinedFont, Slot::Font(value), "Font")
        }
        Meaning::Picture => (Code::UndefinedPicture, Slot::Picture(value), "Picture"),
        // The last of a run of macros is checked with the first.
        Meaning::Macro(_) if param.name == "last" => return None,
        Meaning::Macro(kind) => {
            let last = if param.name == "first" { command.args[index + 1] } else { value };
            let mut run = (value.min(last)..=value.max(last)).map(|number| Slot::Macro(kind, number));
            (Code::UndefinedMacro, run.find(undefined)?, kind.heading())
        }
        Meaning::Trigger(kind) if command.spec.op == Op::MenuCall => {
            (Code::UndefinedMacro, Slot::Macro(kind, value), kind.heading())
        }
        Meaning::TouchField => {
            let (None, Touch::Grid { columns, rows }) = (model.touch_field(value), model.touch) else { return None };
            let message = format!("the {model} has no touch field {value}");
            let help = format!("its {columns}x{rows} fields run from 1 to {}", model.touch_fields());
            return Some(Code::OffGrid.at(subject.operand(site, index), message).help(help));
        }
        _ => return None,
    };
    undefined(&slot).then(|| {
        let help = match model.factory_font(value).filter(|_| param.meaning == Meaning::Font) {
            Some(font) => format!(
                "a burn replaces the factory fonts; store the vendor's file, or our stand-in with `Font: {value}, {}`",
                font.name()
            ),
            None => format!("define it with `{heading}: {}`, or correct the number", slot.number().unwrap_or_default()),
        };
        code.at(subject.operand(site, index), format!("{} is not defined", subject.name(slot))).help(help)
    })
}

/// A value whose range depends on another.
fn doubtful_value(subject: &Subject, site: &Site) -> Option<Diagnostic> {
    let (model, command) = (subject.model, site.command);
    let (index, message, help) = match (command.spec.op, command.args) {
        (Op::WritePort, &[port, level @ 3..=255]) if port != model.all_ports() => {
            let help = format!("a single output takes 0, 1 or 2; port {} takes a bit for each", model.all_ports());
            (1, format!("{level} is no level for port {port}"), help)
        }
        (Op::DefineBar(_), &[_, _, _, _, _, _, _, kind @ (0 | 1), pattern]) if pattern > edip::LAST_PATTERN => {
            let help = format!("a bar of type {kind} is filled with a pattern from 0 to {}", edip::LAST_PATTERN);
            (8, format!("there is no pattern {pattern}"), help)
        }
        (Op::Menu { .. }, &[_, _, item]) if model.family == Family::Edip => {
            let items = Some(edip::lines(texts::as_read(&command)).count()).filter(|&items| items < item.into())?;
            (2, format!("the menu has no item {item}"), format!("its items run from 1 to {items}"))
        }
        (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), &[.., first]) => {
            let items = MenuKey::parse(texts::as_read(&command)).item_count();
            let last = Some(usize::from(first) + items.saturating_sub(1)).filter(|&last| last > u8::MAX.into())?;
            (
                command.args.len() - 1,
                format!("the menu's last item would have code {last}"),
                "codes end at 255; start lower".to_owned(),
            )
        }
        _ => return None,
    };
    Some(Code::DoubtfulValue.at(subject.operand(site, index), message).help(help))
}

fn cut_text(subject: &Subject, site: &Site) -> Option<Diagnostic> {
    let command = site.command;
    let (message, help) = if command.spec.op == Op::Edip(EdipOp::Terminal(TerminalOp::Write)) {
        command.tail.chunk_by(PartialEq::eq).find(|run| run[0] == edip::ASCII_ESCAPE && run.len() % 2 == 1)?;
        ("a `#` ends this text, and starts a command".to_owned(), "write `##` to print one")
    } else {
        let end = command.tail.get(texts::as_read(&command).len()).filter(|_| command.spec.tail == Tail::Text)?;
        let name = if *end == b'\r' { "CR" } else { "LF" };
        let message = format!("{name} ({end}) ends this text, and what follows goes to the terminal");
        (message, "remove it; `|` starts a new line")
    };
    Some(Code::TextCutShort.at(subject.tail(site), message).help(help))
}

fn missing_start_up(subject: &Subject) -> Option<Diagnostic> {
    let (model, first) = (subject.model, Slot::Macro(MacroKind::Normal, 0));
    let power_on = model.power_on_macro();
    let has_one = subject.macros.start_ups().next().is_some() || subject.is_defined(Slot::Macro(power_on, 0));
    let heading = subject.annotations.heading(first).filter(|_| !has_one)?;
    let message = format!("the {model} does not run {} at power-on, and nothing else runs then", subject.name(first));
    let call = subject.spelling(Op::Call(MacroKind::Normal));
    let help = format!("add a `{}:` that runs it with {call}", power_on.heading());
    Some(Code::NoStartUpMacro.at(heading, message).help(help))
}

/// A menu item without a macro goes to the host, which may be meant. But if none of a key's items has a
/// macro, while some menu macro is never reached, the key probably has the wrong number.
fn stray_menu_keys(subject: &Subject, survey: &Survey) -> Vec<Diagnostic> {
    const MENU: usize = 6;
    let is_defined = |&number: &u8| subject.is_defined(Slot::Macro(MacroKind::Menu, number));
    let is_key = |site: &&Site| site.command.spec.op == Op::Edip(EdipOp::Touch(TouchOp::MenuKey));
    let targets = |site: &Site| -> RangeInclusive<u8> {
        let (first, items) = match site.command.spec.op {
            Op::Call(_) => (site.command.args[0], 1),
            Op::MenuCall => (site.command.args[0], (site.command.args[0]..=255).take_while(is_defined).count()),
            _ => (site.command.args[MENU], MenuKey::parse(texts::as_read(&site.command)).item_count()),
        };
        first..=u8::try_from(usize::from(first) + items.saturating_sub(1)).unwrap_or(u8::MAX)
    };
    let mut is_reached = [false; 256];
    survey.menu_sites.iter().flat_map(targets).for_each(|number| is_reached[usize::from(number)] = true);
    let Some(spare) = (0..=u8::MAX).filter(|&number| !is_reached[usize::from(number)]).find(is_defined) else {
        return Vec::new();
    };
    let name = |number| subject.name(Slot::Macro(MacroKind::Menu, number));
    let strays = survey.menu_sites.iter().filter(is_key).filter(|site| !targets(site).any(|at| is_defined(&at)));
    let warn = |site: &Site| {
        let message = format!("{} is not defined, nor one for any other item", name(site.command.args[MENU]));
        let help = format!("so its items go to the host, while nothing leads to {}; correct the number", name(spare));
        Code::UndefinedMacro.at(subject.operand(site, MENU), message).help(help)
    };
    strays.map(warn).collect()
}
