//! The directives that say where the image goes, and how large it may be.

use kitcomp_device::BAUD_RATES;
use kitcomp_eeprom::Image;
use kitcomp_syntax::{Directive, Expr, ExprKind, Line};

use super::operands::{only_operand, operands};
use crate::parts::Loader;
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, Settings};

#[derive(Default)]
pub(crate) struct Setup {
    pub(crate) settings: Settings,
    pub(crate) eeprom_size: Option<usize>,
}

impl Setup {
    pub(crate) fn apply(
        &mut self,
        values: &mut Evaluator,
        loader: &mut Loader,
        line: &Line,
        directive: Directive,
    ) -> Option<()> {
        let settings = &mut self.settings;
        match directive {
            Directive::Verify | Directive::LogFontWidth | Directive::ExportOverview => {
                operands(values, line, 0..=1)?;
            }
            Directive::Simulation => settings.wants_simulator = operands(values, line, 0..=1).is_some(),
            Directive::Usb => {
                let (name, baud) = operands(values, line, 1..=2)?.split_last()?;
                settings.usb_baud = baud.first().and_then(|baud| baud_rate(values, baud));
                settings.usb_name = Some(adapter_name(values, name)?);
            }
            _ => match (directive, only_operand(values, line)?) {
                (Directive::Com(0), _) => {
                    let diagnostic = Code::OutOfRange.at(values.at(line.head_span), "there is no COM0");
                    values.report.add(diagnostic.help("ports count from COM1"));
                }
                (Directive::Com(number), baud) => {
                    settings.com_port = Some(number);
                    settings.com_baud = Some(baud_rate(values, baud)?);
                }
                (Directive::AutoScan, on) => settings.scan_baud = values.byte_within(on, "AUTOSCAN", 0..=1)? == 1,
                (Directive::Rs485Address, address) => settings.unit_address = Some(values.byte(address)?),
                (Directive::EepromSize, size) => {
                    let sizes = *Image::CAPACITIES.start() as i32..=*Image::CAPACITIES.end() as i32;
                    self.eeprom_size = Some(values.number_within(size, "the EEPROM's size", sizes)? as usize);
                }
                (_, file) => {
                    let name = values.file_name(file)?;
                    let path = loader.resolve(values.report, name)?;
                    if directive == Directive::Path {
                        loader.set_search_path(path);
                    } else {
                        settings.destination = Some(path);
                    }
                }
            },
        }
        Some(())
    }
}

fn baud_rate(values: &mut Evaluator, expr: &Expr) -> Option<u32> {
    let rate = values.number(expr)?;
    u32::try_from(rate).ok().filter(|rate| BAUD_RATES.contains(rate)).or_else(|| {
        let help = format!("use one of {}", BAUD_RATES.map(|rate| rate.to_string()).join(", "));
        let message = format!("the units do not run at {rate} baud");
        values.report.fail(Code::BaudRate.at(values.at(expr.span), message).help(help))
    })
}

fn adapter_name(values: &mut Evaluator, name: &Expr) -> Option<String> {
    if name.kind != ExprKind::String {
        let diagnostic = Code::WrongKind.at(values.at(name.span), "the adapter's name must stand here, in quotes");
        return values.report.fail(diagnostic.help(format!("write `{}`", Directive::Usb.usage())));
    }
    Some(clip(values.input.inside(name.span)))
}
