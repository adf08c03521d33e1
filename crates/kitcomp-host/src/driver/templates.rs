//! Templates as steps with holes, which `templates.h` and the C functions fill in.

use kitcomp_device::Op;
use kitcomp_eeprom::template::{Piece, Stencil, Template};

use super::cases::{CaseFinder, CaseTree, differences};
use super::encoder::{Encoder, coded};
use super::numbering::Code;
use crate::Plan;
use crate::c_template::CTemplates;
use crate::effect::{Effect, Style};
use crate::step::{MenuStep, Step};

/// An order starts with this if it is a call, and else with a template's number from 1.
pub(super) const CALL_TAG: usize = 0;

/// A command of a template, or a piece of a text for the terminal.
struct TemplatePart {
    /// The text, if a host gives some of it.
    text: Option<Vec<Piece>>,
    lowered: CaseTree,
}

pub(super) struct Templates {
    /// All of the source's. Those that a driver cannot fill in have the reason in place of their stencils.
    checked: Vec<Template>,
    /// For each of them.
    parts: Vec<Vec<TemplatePart>>,
}

/// Steps, and the place and parameter of each hole for a number in them.
#[derive(Default)]
struct Holed {
    bytes: Vec<u8>,
    holes: Vec<(usize, usize)>,
}

impl Templates {
    /// Adds the fonts and glyphs that the templates need to the plan.
    pub(super) fn lower(plan: &mut Plan, templates: &[Template]) -> Self {
        let (mut checked, mut parts) = (templates.to_vec(), Vec::new());
        for (index, template) in checked.iter_mut().enumerate() {
            let lowered = match &template.stencil {
                Ok(_) if index >= u8::MAX.into() => Err(format!("a driver has {} templates at most", u8::MAX)),
                Ok(stencils) => lower_stencils(plan, stencils),
                Err(why) => Err(why.clone()),
            };
            parts.push(lowered.unwrap_or_else(|why| {
                template.stencil = Err(why);
                Vec::new()
            }));
        }
        Self { checked, parts }
    }

    pub(super) fn functions(&self) -> CTemplates<'_> {
        CTemplates::new(&self.checked)
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.parts.iter().flatten().flat_map(|part| part.lowered.all_steps())
    }

    /// Adds the templates to the data, and gives the addresses that the C code knows by name.
    pub(super) fn store(&self, plan: &Plan, encoder: &mut Encoder) -> Vec<(String, usize)> {
        let functions = self.functions();
        let parts_of =
            |template| self.checked.iter().position(|known| std::ptr::eq(known, template)).map(|at| &self.parts[at]);
        let mut routines = Vec::new();
        for (template, stencils) in functions.iter() {
            let parts = parts_of(template).map_or(&[][..], Vec::as_slice);
            let mut routine = Holed { bytes: head(plan, template, stencils, parts), holes: Vec::new() };
            for part in parts {
                let text = part.text.as_ref().map(|pieces| text_with_holes(pieces, &functions));
                routine.append(encode(&part.lowered, text.as_deref(), plan, encoder));
            }
            routine.bytes.push(Code::End as u8);
            routines.push(routine);
        }
        if routines.is_empty() {
            return Vec::new();
        }
        let (first, mut list, mut holes) = (encoder.bytes.len(), Vec::new(), Vec::new());
        for (routine, number) in routines.iter().zip(1..) {
            let address = encoder.store(format!("template {number}"), &routine.bytes);
            list.extend(encoder.address(address));
            for &(at, parameter) in &routine.holes {
                holes.extend(encoder.address(address + at).into_iter().chain([parameter as u8]));
            }
        }
        let holes_at =
            encoder.store("the holes for numbers, and the list of templates".to_owned(), &[&holes[..], &list].concat());
        let end = holes_at + holes.len();
        let labels = [("templates", first), ("holes", holes_at), ("holes_end", end), ("template_list", end)];
        labels.map(|(name, address)| (name.to_owned(), address)).into()
    }
}

impl Holed {
    fn append(&mut self, more: Self) {
        self.holes.extend(more.holes.into_iter().map(|(at, parameter)| (self.bytes.len() + at, parameter)));
        self.bytes.extend(more.bytes);
    }
}

fn lower_stencils(plan: &mut Plan, stencils: &[Stencil]) -> Result<Vec<TemplatePart>, String> {
    let (mut parts, mut font_choice) = (Vec::new(), &[][..]);
    for stencil in stencils {
        let is_given = |piece: &Piece| matches!(piece, Piece::Text { .. });
        let is_terminal_text = stencil.spec.is_none() && stencil.pieces.iter().any(is_given);
        for pieces in stencil.pieces.chunks(if is_terminal_text { 1 } else { usize::MAX }) {
            let text = pieces.iter().any(is_given).then(|| text_of(stencil, pieces));
            parts.push(TemplatePart { text, lowered: CaseFinder::lower(plan, stencil, pieces, font_choice)? });
        }
        let is_font_given = stencil.pieces.iter().any(|piece| matches!(piece, Piece::Number { index: 0, .. }));
        match stencil.spec.map(|spec| spec.op) {
            Some(Op::Font) if !is_font_given => font_choice = &stencil.default,
            Some(Op::Font | Op::Call(_) | Op::MenuCall | Op::PortMacros) | None => font_choice = &[],
            Some(_) => {}
        }
    }
    Ok(parts)
}

/// The pieces without the command's letters and numbers, and without the NUL at its end.
fn text_of(stencil: &Stencil, pieces: &[Piece]) -> Vec<Piece> {
    let Some(spec) = stencil.spec else { return pieces.to_vec() };
    let single = |piece: &Piece| match piece {
        Piece::Bytes(bytes) => bytes.iter().map(|&byte| Piece::Bytes(vec![byte])).collect(),
        _ => vec![piece.clone()],
    };
    let singles: Vec<Piece> = pieces.iter().flat_map(single).collect();
    let escape = usize::from(stencil.default.first() == Some(&kitcomp_device::ESC));
    singles[escape + spec.letters.len() + spec.params.len()..singles.len() - 1].to_vec()
}

/// As `texts.h` describes it.
fn text_with_holes(pieces: &[Piece], functions: &CTemplates) -> Vec<u8> {
    let bytes = |piece: &Piece| match piece {
        Piece::Bytes(bytes) => bytes.clone(),
        Piece::Text { parameter, coding } => {
            [[0, *parameter as u8 + 1], functions.coding(coding).to_le_bytes()].concat()
        }
        _ => Vec::new(),
    };
    pieces.iter().flat_map(bytes).collect()
}

/// As `jobs.h` describes it.
fn head(plan: &Plan, template: &Template, stencils: &[Stencil], parts: &[TemplatePart]) -> Vec<u8> {
    let only_draws = parts.iter().flat_map(|part| part.lowered.all_steps()).all(|step| match step {
        Step::Send(command) => !matches!(Effect::of(plan.model, command), Effect::WritesOutput { .. }),
        Step::Set(register, _) => !register.is_about_inputs(),
        Step::Call(_) | Step::Act(_) | Step::Menu(MenuStep::Call(..) | MenuStep::Tell) => false,
        _ => true,
    });
    // A macro that is called may need any style.
    let effects = || stencils.iter().map(|stencil| Effect::of(plan.model, &stencil.default)).filter(|_| only_draws);
    let is_chosen_first = |style: &Style| {
        effects().find(|&effect| effect == Effect::Chooses(*style) || effect.depends_on(*style))
            == Some(Effect::Chooses(*style))
    };
    let chosen = Style::ALL.into_iter().filter(is_chosen_first).map(|style| 1 << style as u8).sum();
    let kinds = template.parameters.iter().map(|parameter| u8::from(parameter.is_text));
    [only_draws.into(), chosen, template.parameters.len() as u8].into_iter().chain(kinds).collect()
}

fn encode(lowered: &CaseTree, text: Option<&[u8]>, plan: &Plan, encoder: &mut Encoder) -> Holed {
    match lowered {
        CaseTree::Steps { lowest, next } => {
            let (bytes, mut holes) = (encoder.steps(plan, lowest, text), Vec::new());
            for (parameter, steps) in next {
                holes.extend(
                    differences(&bytes, &encoder.steps(plan, steps, text)).into_iter().map(|at| (at, *parameter)),
                );
            }
            Holed { bytes, holes }
        }
        CaseTree::Cases { parameter, cases } => {
            let mut all = Holed::default();
            for (values, case) in cases {
                let case = encode(case, text, plan, encoder);
                if !case.bytes.is_empty() {
                    let test = [&[0, *values.start(), *values.end()][..], &(case.bytes.len() as u16).to_le_bytes()];
                    all.append(Holed { bytes: coded(Code::SkipUnless, &test), holes: vec![(1, *parameter)] });
                    all.append(case);
                }
            }
            all
        }
    }
}
