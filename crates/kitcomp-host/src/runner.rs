//! Goes through macros step by step. A step becomes commands here, unless it needs time or an answer.

use kitcomp_device::{Area, KitMenu, MAX_CALL_DEPTH, Op, TextStyle, Zoom};
use kitcomp_eeprom::Slot;

use crate::Plan;
use crate::commands::Commands;
use crate::pen::{Ink, Pen, draw_menu, type_text};
use crate::registers::{Register, Registers};
use crate::step::{Act, MenuStep, Shape, Step, Writing};

/// A call that went too deep, which has ended all macros.
pub(crate) struct TooDeep(pub(crate) Slot);

#[derive(Default)]
pub(crate) struct Runner {
    pub(crate) registers: Registers,
    /// Set while a redraw repeats a macro whose pictures would be drawn over.
    pub(crate) skips_pictures: bool,
    /// Each running macro, with the index of its next step.
    stack: Vec<(Slot, usize)>,
    /// The open menu, if the host has drawn it and not the unit.
    drawn_menu: Option<KitMenu>,
}

impl Runner {
    /// Starts as a unit is after power-on, before its first macro.
    pub(crate) fn new(plan: &Plan, out: &mut Commands) -> Self {
        let mut runner = Self::default();
        for (_, step) in &plan.reset {
            // These steps call no macro and leave nothing to the host.
            let _ = runner.take(plan, step, out);
        }
        runner
    }

    /// The macro and the offset of the command that comes next, unless the macro is at its end.
    pub(crate) fn position(&self, plan: &Plan) -> Option<(Slot, usize)> {
        let &(slot, index) = self.stack.last()?;
        Some((slot, plan.macros[&slot].get(index)?.0))
    }

    pub(crate) fn running(&self) -> Option<Slot> {
        self.stack.last().map(|&(slot, _)| slot)
    }

    /// The font and zoom in force.
    pub(crate) fn text_style<'a>(&self, plan: &'a Plan) -> Option<TextStyle<'a>> {
        Some(TextStyle { font: &plan.fonts.get(&self.registers[Register::Font])?.font, zoom: self.zoom() })
    }

    fn zoom(&self) -> Zoom {
        Zoom { x: self.registers[Register::ZoomX], y: self.registers[Register::ZoomY] }
    }

    /// Ends all macros.
    pub(crate) fn stop(&mut self) {
        self.stack.clear();
    }

    /// Starts a macro, and says whether there is such a one.
    pub(crate) fn call(&mut self, plan: &Plan, slot: Slot) -> Result<bool, TooDeep> {
        if !plan.macros.contains_key(&slot) {
            return Ok(false);
        }
        if self.stack.len() == MAX_CALL_DEPTH {
            self.stack.clear();
            return Err(TooDeep(slot));
        }
        self.stack.push((slot, 0));
        Ok(true)
    }

    /// Takes the next step, and gives what is left for the host to do.
    pub(crate) fn step(&mut self, plan: &Plan, out: &mut Commands) -> Result<Option<Act>, TooDeep> {
        let Some((slot, index)) = self.stack.last_mut() else { return Ok(None) };
        let Some((_, step)) = plan.macros[slot].get(*index) else {
            self.stack.pop();
            return Ok(None);
        };
        *index += 1;
        self.take(plan, step, out)
    }

    pub(crate) fn take(&mut self, plan: &Plan, step: &Step, out: &mut Commands) -> Result<Option<Act>, TooDeep> {
        match step {
            Step::Send(bytes) => out.raw(bytes.clone()),
            Step::SendIn(fonts, bytes) if fonts.contains(self.registers[Register::Font]) => out.raw(bytes.clone()),
            Step::SendIn(..) => {}
            Step::Print(text) => out.print(text),
            Step::Type { drawn_in, text } => {
                let font = self.registers[Register::TerminalFont];
                type_text(out, &mut self.registers, &plan.fonts[&font], text, drawn_in.contains(font));
            }
            Step::Write(writing) => self.write(plan, writing, out),
            Step::Picture { .. } | Step::Pieces(_) if self.skips_pictures => {}
            &Step::Picture { x, y, index } => out.picture(x, y, &plan.pictures[index]),
            &Step::Pieces(index) => {
                for piece in &plan.pieces[index] {
                    self.take(plan, piece, out)?;
                }
            }
            &Step::Set(register, value) => self.registers[register] = value,
            &Step::Menu(step) => return Ok(self.menu(step, out)),
            &Step::Call(slot) => drop(self.call(plan, slot)?),
            Step::Act(act) => return Ok(Some(act.clone())),
        }
        Ok(None)
    }

    fn write(&mut self, plan: &Plan, Writing { drawn_in, shape, head, text }: &Writing, out: &mut Commands) {
        let font = self.registers[Register::Font];
        let draws = drawn_in.contains(font);
        if let Shape::Menu { items, chosen, .. } = *shape {
            if self.registers[Register::Items] > 0 && (draws || self.drawn_menu.is_some()) {
                self.close_menu(out);
            }
            (self.registers[Register::Items], self.registers[Register::Chosen]) = (items, chosen);
        }
        if !draws {
            return out.raw([head, text, &[0][..]].concat());
        }
        let registers = &self.registers;
        let pen = Pen { font: &plan.fonts[&font], zoom: self.zoom(), ink: Ink::PLAIN, fills_gaps: false };
        let graphics_mode = registers[Register::GraphicsMode];
        match *shape {
            Shape::Text { flow, x, y } => {
                let ink = Ink { mode: registers[Register::TextMode], pattern: registers[Register::TextPattern] };
                let fills_gaps = pen.font.twin.is_some();
                if fills_gaps {
                    let gapped =
                        text.iter().map(|&code| if code == b'|' || pen.font.unit_has(code) { code } else { b' ' });
                    out.raw(head.iter().copied().chain(gapped).chain([0]).collect());
                }
                Pen { ink, fills_gaps, ..pen }.write(out, flow, (x.into(), y.into()), text, graphics_mode);
            }
            Shape::Label { key, rotated } => {
                out.raw([head, &[0][..]].concat());
                let (flow, at) = pen.style().label_anchor(key, rotated, text);
                pen.write(out, flow, at, text, graphics_mode);
            }
            Shape::Menu { x, y, rotated, chosen, .. } => {
                let menu = KitMenu::new(pen.style(), (x.into(), y.into()), rotated, text);
                draw_menu(out, &pen, menu, text);
                out.area(Area::Invert, menu.item(chosen.into()), None);
                self.drawn_menu = Some(menu);
            }
        }
    }

    fn menu(&mut self, step: MenuStep, out: &mut Commands) -> Option<Act> {
        let chosen = self.registers[Register::Chosen];
        let last = self.registers[Register::Items].saturating_sub(1);
        match step {
            MenuStep::Next => self.choose(Op::MenuNext, last.min(chosen + 1), out),
            MenuStep::Previous => self.choose(Op::MenuPrevious, chosen.saturating_sub(1), out),
            MenuStep::Invert => match self.drawn_menu {
                Some(menu) => out.area(Area::Invert, menu.area(0), None),
                None => out.op(Op::InvertMenu, &[]),
            },
            MenuStep::Cancel => drop(self.close_menu(out)),
            MenuStep::Tell => return Some(Act::Tell(vec![self.close_menu(out).map_or(0, |item| item + 1)])),
            MenuStep::Call(kind, first) => {
                return self.close_menu(out).map(|item| Act::CallChosen(Slot::Macro(kind, first.wrapping_add(item))));
            }
        }
        None
    }

    fn choose(&mut self, op: Op, item: u8, out: &mut Commands) {
        let before = std::mem::replace(&mut self.registers[Register::Chosen], item);
        match self.drawn_menu {
            Some(_) if item == before => {}
            Some(menu) => [before, item].iter().for_each(|&row| out.area(Area::Invert, menu.item(row.into()), None)),
            None => out.op(op, &[]),
        }
    }

    /// Gives the chosen item, if a menu was open.
    fn close_menu(&mut self, out: &mut Commands) -> Option<u8> {
        out.op(if self.drawn_menu.take().is_some() { Op::PasteBack } else { Op::MenuCancel }, &[]);
        (std::mem::take(&mut self.registers[Register::Items]) > 0).then_some(self.registers[Register::Chosen])
    }
}
