//! Directives, and the settings that the simpler ones make.

use std::ops::RangeInclusive;

use kitcomp_device::BAUD_RATES;
use kitcomp_eeprom::Image;
use kitcomp_syntax::{Directive, Expr, ExprKind, Line};

use super::gaps::Gaps;
use super::{Compiler, Frame};
use crate::Code;
use crate::suggest::{clip, count};

impl Compiler<'_> {
    pub(super) fn directive(&mut self, frame: &Frame, line: &Line, directive: Directive) {
        if self.try_directive(frame, line, directive).is_some() {
            return;
        }
        match directive {
            Directive::Include => {
                self.gaps = Gaps::ALL;
                self.lose_track_of_macro();
            }
            Directive::Bytes => self.lose_track_of_macro(),
            Directive::Unsupported => self.gaps.fonts = true,
            _ => {}
        }
    }

    fn try_directive(&mut self, frame: &Frame, line: &Line, directive: Directive) -> Option<()> {
        let mut operands = |counts| self.operands(frame, line, directive, counts);
        match directive {
            Directive::Macro(kind) | Directive::MisspeltMacro(kind) => self.heading(frame, line, directive, kind),
            Directive::Font | Directive::Picture => self.stored_asset(frame, line, directive),
            Directive::Unsupported => return self.unsupported(frame, line),
            Directive::Verify => drop(operands(0..=1)?),
            Directive::Simulation => self.settings.wants_simulator = operands(0..=1).is_some(),
            Directive::Bytes => {
                let data = operands(1..=usize::MAX)?;
                self.raw_bytes(frame, line, data)?;
            }
            Directive::Usb => {
                let (name, baud) = operands(1..=2)?.split_last()?;
                self.settings.usb_baud = baud.first().and_then(|baud| self.baud_rate(frame, baud));
                self.settings.usb_name = Some(self.adapter_name(frame, name)?);
            }
            _ => {
                let value = operands(1..=1)?.first()?;
                self.single_valued(frame, line, directive, value)?;
            }
        }
        Some(())
    }

    fn single_valued(&mut self, frame: &Frame, line: &Line, directive: Directive, value: &Expr) -> Option<()> {
        match directive {
            Directive::Com(0) => {
                return self.fail(
                    Code::OutOfRange.at(frame.at(line.head_span), "there is no COM0").help("ports count from COM1"),
                );
            }
            Directive::Com(number) => {
                self.settings.com_port = Some(number);
                self.settings.com_baud = Some(self.baud_rate(frame, value)?);
            }
            Directive::AutoScan => self.settings.scan_baud = self.number_within(frame, value, "AUTOSCAN", 0..=1)? == 1,
            Directive::Rs485Address => self.settings.unit_address = Some(self.byte(frame, value)?),
            Directive::EepromSize => {
                let sizes = *Image::CAPACITIES.start() as i32..=*Image::CAPACITIES.end() as i32;
                self.eeprom_size = Some(self.number_within(frame, value, "the EEPROM's size", sizes)? as usize);
            }
            Directive::CodeTable => {
                // Even after a faulty number, the lines that follow are a table's.
                self.code_tables.choose(1);
                let number = self.byte(frame, value)?;
                self.code_tables.choose(number);
            }
            Directive::Include => self.include(frame, value)?,
            _ => {
                let written = self.file_name(frame, value)?;
                self.count_file(frame.at(value.span))?;
                let path = self.locator.resolve(&self.folder_of(frame.file), written);
                if directive == Directive::Path {
                    self.assets.search_path = Some((frame.file, path));
                } else {
                    self.settings.destination = Some(path);
                }
            }
        }
        Some(())
    }

    /// A directive's operands, if it is well formed and has a right number of them.
    pub(super) fn operands<'l>(
        &mut self,
        frame: &Frame,
        line: &'l Line,
        directive: Directive,
        counts: RangeInclusive<usize>,
    ) -> Option<&'l [Expr]> {
        self.well_formed(frame, line)?;
        if counts.contains(&line.operands.len()) {
            return Some(&line.operands);
        }
        self.wrong_count(frame, line, directive)
    }

    pub(super) fn wrong_count<T>(&mut self, frame: &Frame, line: &Line, directive: Directive) -> Option<T> {
        let message = format!("`{}` cannot take {}", frame.text(line.head_span), count(line.operands.len(), "value"));
        self.fail(Code::ParameterCount.at(frame.at(line.span), message).help(format!("write `{}`", directive.usage())))
    }

    fn unsupported(&mut self, frame: &Frame, line: &Line) -> Option<()> {
        let word = frame.text(line.head_span);
        let (message, help) = if word.to_ascii_lowercase().contains("font") {
            ("needs the fonts of Windows, and is not supported", "export the font as .fxt or BDF, and use `Font:`")
        } else {
            ("belongs to the vendor's colour and later displays, which are not supported", "remove the line")
        };
        self.fail(Code::UnsupportedDirective.at(frame.at(line.head_span), format!("`{word}:` {message}")).help(help))
    }

    fn baud_rate(&mut self, frame: &Frame, expr: &Expr) -> Option<u32> {
        let rate = self.number(frame, expr)?;
        u32::try_from(rate).ok().filter(|rate| BAUD_RATES.contains(rate)).or_else(|| {
            let help = format!("use one of {}", BAUD_RATES.map(|rate| rate.to_string()).join(", "));
            self.fail(Code::BaudRate.at(frame.at(expr.span), format!("the units do not run at {rate} baud")).help(help))
        })
    }

    fn adapter_name(&mut self, frame: &Frame, name: &Expr) -> Option<String> {
        if name.kind != ExprKind::String {
            let help = format!("write `{}`", Directive::Usb.usage());
            return self.fail(
                Code::WrongKind.at(frame.at(name.span), "the adapter's name must stand here, in quotes").help(help),
            );
        }
        Some(clip(frame.text(name.span.inside(&frame.text))))
    }
}
