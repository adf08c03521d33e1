//! One command of a template, lowered for every value that its numbers can have.
//!
//! Mostly a number stands in the driver's steps as it is, and becomes a hole there. But a font, a picture or a macro is
//! chosen when the command is lowered. Such a number's values fall into cases, each with steps of its own.

use std::ops::RangeInclusive;

use kitcomp_device::Tail;
use kitcomp_eeprom::template::{Piece, Stencil};

use super::encoder::Encoder;
use crate::Plan;
use crate::fonts::FontSet;
use crate::registers::Register;
use crate::step::Step;

/// A case for each value of one number is still fine.
const MAX_CASES: usize = 300;

pub(super) enum CaseTree {
    /// The steps for each number's lowest value. For each parameter that has more, the steps for its next value.
    Steps {
        lowest: Vec<Step>,
        next: Vec<(usize, Vec<Step>)>,
    },
    Cases {
        parameter: usize,
        cases: Vec<(RangeInclusive<u8>, CaseTree)>,
    },
}

impl CaseTree {
    pub(super) fn all_steps(&self) -> Vec<&Step> {
        match self {
            Self::Steps { lowest, .. } => lowest.iter().collect(),
            Self::Cases { cases, .. } => cases.iter().flat_map(|(_, case)| case.all_steps()).collect(),
        }
    }
}

/// A parameter, and the values of it that are looked at.
type Number = (usize, Vec<u8>);

pub(super) struct CaseFinder<'a> {
    plan: &'a mut Plan,
    pieces: &'a [Piece],
    /// The command that has chosen the font, if that is known. It spares the glyphs of all other fonts.
    font_choice: &'a [u8],
    /// Only for comparing.
    encoder: Encoder,
    cases: usize,
}

impl<'a> CaseFinder<'a> {
    /// Lowers a command, or one piece of a text for the terminal. An error says why a driver cannot fill it in.
    pub(super) fn lower(
        plan: &'a mut Plan,
        stencil: &Stencil,
        pieces: &'a [Piece],
        font_choice: &'a [u8],
    ) -> Result<CaseTree, String> {
        let has_text = pieces.iter().any(|piece| matches!(piece, Piece::Text { .. }));
        if let Some(spec) = stencil.spec.filter(|spec| has_text && spec.tail != Tail::Text) {
            return Err(format!("the driver cannot put a text into `#{}`", spec.letters));
        }
        plan.lower_line(&[font_choice, &stencil.default].concat(), plan.longest_piece)?;
        let mut numbers: Vec<Number> = Vec::new();
        for piece in pieces {
            let &Piece::Number { parameter, ref values, .. } = piece else { continue };
            if numbers.iter().all(|&(known, _)| known != parameter) {
                numbers.push((parameter, (0..=u8::MAX).collect()));
            }
            for (_, accepted) in numbers.iter_mut().filter(|(known, _)| *known == parameter) {
                accepted.retain(|&value| values.accepts(value));
            }
        }
        let encoder = Encoder::new(size_of::<u32>(), Register::ALL.len());
        Self { plan, pieces, font_choice, encoder, cases: 0 }.split(&numbers)
    }

    fn split(&mut self, numbers: &[Number]) -> Result<CaseTree, String> {
        for (index, (parameter, values)) in numbers.iter().enumerate() {
            let mut stretches = Vec::new();
            let mut rest = &values[..];
            while !rest.is_empty() {
                let (stretch, later) = rest.split_at(self.alike(numbers, index, rest));
                stretches.push(stretch);
                rest = later;
            }
            if stretches.len() > 1 {
                self.cases += stretches.len();
                if self.cases > MAX_CASES {
                    return Err("one of its commands would take other steps for too many of its values".to_owned());
                }
                let mut case = |stretch: &[u8]| {
                    let mut numbers = numbers.to_vec();
                    numbers[index].1 = stretch.to_vec();
                    Ok((stretch[0]..=stretch[stretch.len() - 1], self.split(&numbers)?))
                };
                let cases = stretches.into_iter().map(&mut case).collect::<Result<_, String>>()?;
                return Ok(CaseTree::Cases { parameter: *parameter, cases });
            }
        }
        let next = numbers.iter().enumerate().filter_map(|(index, (parameter, values))| {
            Some((*parameter, self.steps(numbers, Some((index, *values.get(1)?)))))
        });
        Ok(CaseTree::Steps { next: next.collect(), lowest: self.steps(numbers, None) })
    }

    /// How many of these values, from the first on, give bytes that differ only by holding the value.
    fn alike(&mut self, numbers: &[Number], index: usize, values: &[u8]) -> usize {
        let mut encode = |value| {
            let steps = self.steps(numbers, Some((index, value)));
            self.encoder.steps(self.plan, &steps, None)
        };
        let first = encode(values[0]);
        let holes = values.get(1).map(|&second| differences(&first, &encode(second))).unwrap_or_default();
        let is_alike = |&&value: &&u8| {
            let mut expected = first.clone();
            holes.iter().for_each(|&at| expected[at] = value);
            encode(value) == expected
        };
        values.iter().take_while(is_alike).count().max(1)
    }

    /// Each number has its lowest value, but for one that is `changed`. A text holds every code that it can.
    fn steps(&mut self, numbers: &[Number], changed: Option<(usize, u8)>) -> Vec<Step> {
        let value = |wanted: usize| {
            let index = numbers.iter().position(|&(parameter, _)| parameter == wanted)?;
            changed.filter(|&(at, _)| at == index).map(|(_, value)| value).or(numbers[index].1.first().copied())
        };
        let bytes = self.pieces.iter().flat_map(|piece| match piece {
            Piece::Bytes(bytes) => bytes.clone(),
            Piece::Number { parameter, .. } => vec![value(*parameter).unwrap_or_default()],
            Piece::Text { coding, .. } => coding.codes.values().copied().chain(coding.encode("\0")).collect(),
            _ => Vec::new(),
        });
        let (line, limit) =
            (self.font_choice.iter().copied().chain(bytes).collect::<Vec<_>>(), self.plan.longest_piece);
        let of_font = self.plan.lower_line(self.font_choice, limit).map_or(0, |steps| steps.len());
        // A value that a host cannot do is left out, as it would be in a macro.
        let steps = self.plan.lower_line(&line, limit).map(|mut steps| steps.split_off(of_font)).unwrap_or_default();
        match self.pieces {
            [Piece::Text { .. }] => join_typing(steps),
            _ => steps,
        }
    }
}

/// The terminal's text is lowered in runs, by the fonts in which the host must draw them. A host's text is one run.
fn join_typing(steps: Vec<Step>) -> Vec<Step> {
    let fonts =
        steps.iter().filter_map(|step| if let Step::Type { drawn_in, .. } = step { Some(drawn_in.0) } else { None });
    match fonts.reduce(|all, more| all | more) {
        Some(fonts) => vec![Step::Type { drawn_in: FontSet(fonts), text: Vec::new() }],
        None => steps,
    }
}

/// The places at which two runs of bytes differ.
pub(super) fn differences(one: &[u8], other: &[u8]) -> Vec<usize> {
    one.iter().zip(other).enumerate().filter(|(_, (a, b))| a != b).map(|(at, _)| at).collect()
}
