//! `WinFont:` and `ExportWinFont:`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kitcomp_outline::{Style, is_script, script_character};
use kitcomp_syntax::{BinaryOp, Directive, Expr, ExprKind, Line};

use super::operands::{only_operand, wrong_count};
use super::{fonts, slot_number};
use crate::parts::{CodeTables, Face, FontSource, Fonts, Loader};
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, FileId};

/// The character set that the codes of a `WinFont:` line belong to.
#[derive(Clone, Copy)]
enum Script {
    /// One of Windows' character sets.
    Windows(u8),
    /// The characters are stored one after another, from this code on.
    Unicode { first: u8 },
}

pub(crate) fn export(values: &mut Evaluator, fonts: &mut Fonts, loader: &Loader, line: &Line) -> Option<()> {
    let on = only_operand(values, line)?;
    let on = values.byte_within(on, Directive::ExportWinFont.word(), 0..=1)? == 1;
    fonts.export_to(on.then(|| loader.folder_of(FileId::MAIN)));
    Some(())
}

pub(crate) fn store(values: &mut Evaluator, fonts: &mut Fonts, loader: &mut Loader, line: &Line) -> Option<()> {
    let (number, claimed) = slot_number::font_slot(values, line)?;
    let [_, named, script, style, codes @ .., height] = &line.operands[..] else {
        return wrong_count(values, line);
    };
    if !matches!(codes.len(), 1 | 2) {
        return wrong_count(values, line);
    }
    // Go on after a faulty value, so that one run reports them all.
    let family = family(values, named);
    let script = Script::of(values, script);
    let style = values.byte_within(style, "the style", 0..=3).and_then(Style::from_number);
    let characters = script.and_then(|script| script.characters(values, codes));
    let height = fonts::height(values, height);

    let (family, at) = (family?, values.at(named.span));
    let found = loader.find_font(values.report, &family, style?, at)?;
    if let Some(substitute) = &found.substitute {
        let message = format!("the font family `{family}` is missing, so {substitute}, of the same metrics, is used");
        let help = "put its .ttf or .otf file beside the source, so that every machine builds the same image";
        values.report.add(Code::SubstituteFont.at(at, message).help(help));
    }
    let face = Face::Outline { outline: found.outline, characters: characters?, height: height? };
    // A file in Windows-1251, say, is read as Windows-1252, and its bytes reach such a font as they are.
    let may_have_misread_texts = values.input.encoding.is_legacy() && matches!(script?, Script::Windows(2..));
    let source = FontSource { may_have_misread_texts, path: Some(found.path), ..FontSource::new(face, family, at) };
    fonts.store(values.report, values.slots, claimed.then_some(number), source)
}

fn family(values: &mut Evaluator, name: &Expr) -> Option<String> {
    let family = match name.kind {
        ExprKind::String => values.input.inside(name.span).to_owned(),
        ExprKind::StringName(_) => {
            let (codes, characters) = (values.bytes(std::slice::from_ref(name))?, values.tables.characters());
            codes.iter().filter_map(|code| characters.get(code)).collect()
        }
        _ => {
            let diagnostic = Code::WrongKind.at(values.at(name.span), "the font family must stand here, in quotes");
            return values
                .report
                .fail(diagnostic.help("write it as \"Arial\"; a file takes `Font: 6, <file.ttf>, 14`"));
        }
    };
    Some(clip(family.trim()))
}

impl Script {
    fn of(values: &mut Evaluator, expr: &Expr) -> Option<Self> {
        let number = values.number_within(expr, "the script", -255..=255)?;
        match number.unsigned_abs() as u8 {
            first if number < 0 => Some(Self::Unicode { first }),
            script if is_script(script) => Some(Self::Windows(script)),
            _ => values.report.fail(
                Code::OutOfRange.at(values.at(expr.span), format!("Windows has no script {number}")).help(
                    "0 is Windows-1252, 238 Windows-1250 and 204 Windows-1251; -32 stores Unicode from code 32 on",
                ),
            ),
        }
    }

    /// The character at each code, from `first, last` or from `48-57 + 65`.
    fn characters(self, values: &mut Evaluator, codes: &[Expr]) -> Option<BTreeMap<u8, char>> {
        let (at, mut ranges) = (values.at(codes.first()?.span.to(codes.last()?.span)), Vec::new());
        if let [first, last] = codes {
            let (first, last) = (self.codes(values, first), self.codes(values, last));
            ranges.push(*first?.first()?..=*last?.last()?);
        } else {
            self.ranges(values, codes.first()?, &mut ranges)?;
        }
        let mut refuse = |message: String, help: &str| values.report.fail(Code::OutOfRange.at(at, message).help(help));
        if let Some(backwards) = ranges.iter().find(|range| range.is_empty()) {
            let message = format!("the codes run from {} down to {}", backwards.start(), backwards.end());
            return refuse(message, "name the lower one first");
        }
        let all = ranges.into_iter().flatten();
        let characters: BTreeMap<_, _> = match self {
            Self::Unicode { first } if all.clone().nth((first..=u8::MAX).len()).is_some() => {
                let message = format!("stored from code {first} on, these characters run past 255");
                return refuse(message, "choose fewer, or spread them over two fonts");
            }
            Self::Unicode { first } => {
                (first..=u8::MAX).zip(all).filter_map(|(code, number)| Some((code, char::from_u32(number)?))).collect()
            }
            Self::Windows(script) => {
                all.filter_map(|code| Some((code as u8, script_character(script, code as u8)?))).collect()
            }
        };
        Some(characters.into_iter().filter(|(_, character)| !character.is_control()).collect())
    }

    /// The parser took `-` and `+` for arithmetic, and so has them nested to the left.
    fn ranges(self, values: &mut Evaluator, expr: &Expr, ranges: &mut Vec<RangeInclusive<u32>>) -> Option<()> {
        let (is_range_end, last) = match &expr.kind {
            ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), sides) => {
                self.ranges(values, &sides[0], ranges)?;
                (*op == BinaryOp::Subtract, &sides[1])
            }
            _ => (false, expr),
        };
        let mut codes = self.codes(values, last)?.into_iter();
        if is_range_end {
            let start = *ranges.pop()?.start();
            ranges.push(start..=codes.next()?);
        }
        ranges.extend(codes.map(|code| code..=code));
        Some(())
    }

    /// The code of a number, or of each character of a string. The list is never empty.
    fn codes(self, values: &mut Evaluator, expr: &Expr) -> Option<Vec<u32>> {
        let input = values.input;
        let is_text = expr.kind == ExprKind::String && !input.inside(expr.span).is_empty();
        let numbers: Vec<u32> = if is_text {
            CodeTables::characters_in(input, expr.span.inside(&input.text)).map(|(_, c)| c.into()).collect()
        } else {
            vec![values.number_within(expr, "the code", 0..=char::MAX as i32)? as u32]
        };
        let Self::Windows(script) = self else {
            return Some(numbers);
        };
        let code_of = |number: u32| {
            let is_it = |&code: &u8| script_character(script, code).map(u32::from) == Some(number);
            let as_it_stands = u8::try_from(number).ok().filter(|code| !is_text || code.is_ascii());
            as_it_stands.or_else(|| (0..=u8::MAX).find(is_it)).map(u32::from).or_else(|| {
                let message = format!("script {script} has no code for U+{number:04X}");
                let help = "its codes run to 255; a negative script, such as -32, takes Unicode";
                values.report.fail(Code::OutOfRange.at(input.at(expr.span), message).help(help))
            })
        };
        numbers.into_iter().map(code_of).collect()
    }
}
