//! `Font:` and `Picture:`.

use kitcomp_bitmap::{Bitmap, Builtin, Font};
use kitcomp_device::Family;
use kitcomp_eeprom::{Content, Slot};
use kitcomp_syntax::{Expr, ExprKind, Line};

use super::operands::{operands, wrong_count};
use crate::parts::{Assets, Loader};
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, nearest};

/// The largest side of a font on a KIT.
const KIT_FONT_SIDE: usize = 16;

pub(crate) fn picture(values: &mut Evaluator, assets: &mut Assets, loader: &mut Loader, line: &Line) -> Option<()> {
    let help = "draw it from the macro, as `#U x, y, <LOGO.BMP>`";
    let number = first_operand(values, line, "picture", help)
        .and_then(|number| values.byte_within(number, "the picture's number", 0..=255));
    values.slots.gaps.pictures |= number.is_none();
    let slot = Slot::Picture(number?);
    let claimed = claim(values, line, slot);
    let files = &line.operands[1..];
    if files.len() > 2 || files[1..].iter().any(|file| file.kind != ExprKind::File) {
        return wrong_count(values, line);
    }
    let mut load = |file| values.file_name(file).and_then(|name| assets.picture(values.report, loader, name));
    let pictures: Vec<_> = files.iter().map(&mut load).collect();
    let pictures: Vec<_> = pictures.into_iter().collect::<Option<_>>()?;
    if let [up, down] = &pictures[..] {
        check_button(values, &files[1], up, down)?;
    }
    for bitmap in pictures {
        values.report.charge(values.at(line.span), bitmap.pixels().len() / 8)?;
        if claimed {
            values.slots.store(slot, Content::Picture((*bitmap).clone()));
        }
    }
    Some(())
}

fn check_button(values: &mut Evaluator, second: &Expr, up: &Bitmap, down: &Bitmap) -> Option<()> {
    let (model, at) = (values.model(), values.at(second.span));
    if model.family != Family::Edip {
        let diagnostic = Code::NotOnModel.at(at, format!("the {model} has no buttons of two pictures"));
        return values.report.fail(diagnostic.help("give the second picture a `Picture:` line of its own"));
    }
    let [up, down] = [up, down].map(|bitmap| format!("{}x{}", bitmap.width(), bitmap.height()));
    if up != down {
        let message = format!("the button's second picture is {down} pixels, but its first is {up}");
        return values.report.fail(Code::BadPicture.at(at, message).help("make both the same size"));
    }
    let message = "no vendor-made file confirms how a button's second picture is stored";
    values.report.add(Code::Unconfirmed.at(at, message).help("it is put straight after the first; try it on the unit"));
    Some(())
}

pub(crate) fn font(values: &mut Evaluator, loader: &mut Loader, line: &Line) -> Option<()> {
    let last = if values.model().family == Family::Edip { 15 } else { 16 };
    let number = first_operand(values, line, "font", "use its three fonts, and `#E` for characters of your own")
        .and_then(|number| values.byte_within(number, "the font's number", 1..=last));
    values.slots.gaps.fonts |= number.is_none();
    let slot = Slot::Font(number?);
    let claimed = claim(values, line, slot);
    let font = match &line.operands[1..] {
        [range @ .., source] if matches!(range.len(), 0 | 2) => cut_font(values, loader, range, source)?,
        _ => return wrong_count(values, line),
    };
    let pixels: usize = font.glyphs().map(|(_, glyph)| glyph.pixels().len()).sum();
    values.report.charge(values.at(line.span), pixels / 8)?;
    if claimed {
        values.slots.store(slot, Content::Font(font));
    }
    Some(())
}

/// The item's number, on a model that can store one.
fn first_operand<'l>(values: &mut Evaluator, line: &'l Line, what: &str, otherwise: &str) -> Option<&'l Expr> {
    let model = values.model();
    if model.eeprom.is_none() {
        let message = format!("the {model} has no EEPROM to store a {what} in");
        return values.report.fail(Code::NotOnModel.at(values.at(line.head_span), message).help(otherwise));
    }
    operands(values, line, 2..=4)?.first()
}

fn claim(values: &mut Evaluator, line: &Line, slot: Slot) -> bool {
    let (name, at) = (values.name_in(&line.operands[0]), values.at(line.span));
    values.slots.claim(values.report, slot, name, at)
}

fn cut_font(values: &mut Evaluator, loader: &mut Loader, range: &[Expr], source: &Expr) -> Option<Font> {
    let (model, at) = (values.model(), values.at(source.span));
    let bounds: Vec<_> = range.iter().map(|code| values.byte(code)).collect();
    let mut font = if source.kind == ExprKind::Name {
        builtin_font(values, source)?
    } else {
        let name = values.file_name(source)?;
        Assets::font(values.report, loader, name, |c| values.tables.code_of(c))?
    };
    if let [first, last] = bounds[..] {
        let (first, last, codes) = (first?, last?, font.codes());
        let Some(cut) = font.cut(first..=last) else {
            let help = format!("its codes run from {} to {}; name the lower one first", codes.start(), codes.end());
            let message = format!("the font has no glyph from {first} to {last}");
            return values.report.fail(Code::BadFont.at(at, message).help(help));
        };
        font = cut;
    }
    let (width, height) = (font.max_width(), font.height());
    if model.family == Family::Kit && width.max(height) > KIT_FONT_SIDE {
        let message = format!(
            "the font is {width}x{height} pixels, but the {model} takes {KIT_FONT_SIDE}x{KIT_FONT_SIDE} at most"
        );
        return values.report.fail(Code::BadFont.at(at, message).help("use a smaller font, and zoom it with `#F`"));
    }
    Some(font)
}

fn builtin_font(values: &mut Evaluator, name: &Expr) -> Option<Font> {
    let written = values.frame.text(name.span);
    Builtin::find(written).map(|builtin| builtin.font().clone()).or_else(|| {
        let names = Builtin::ALL.map(Builtin::name);
        let diagnostic =
            Code::UndefinedName.at(values.at(name.span), format!("there is no built-in font `{}`", clip(written)));
        let diagnostic = diagnostic.help(format!("use {}, or a file as <FONT.FXT>", names.join(", ")));
        values.report.fail(diagnostic.suggest(nearest(written, names)))
    })
}
