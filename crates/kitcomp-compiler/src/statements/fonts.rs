//! `Font:`.

use std::ops::RangeInclusive;

use kitcomp_outline::Outline;
use kitcomp_syntax::{Directive, Expr, ExprKind, Line};

use super::operands::wrong_count;
use super::slot_number;
use crate::parts::{Assets, BundledFont, Face, FontFile, FontSource, Fonts, Loader};
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, nearest};

/// The codes of an outline font that is given no range. Whatever is printed in it is added to these.
const ASCII: RangeInclusive<u8> = b' '..=b'~';

pub(crate) fn store(
    values: &mut Evaluator,
    fonts: &mut Fonts,
    assets: &mut Assets,
    loader: &mut Loader,
    line: &Line,
) -> Option<()> {
    let (number, claimed) = slot_number::font_slot(values, line)?;
    let (range, named, height) = match &line.operands[1..] {
        [family, _] if family.kind == ExprKind::String => {
            let diagnostic = Code::WrongKind.at(values.at(family.span), "a file must stand here");
            return values
                .report
                .fail(diagnostic.help(format!("for a family, write `{}`", Directive::WinFont.usage())));
        }
        [range @ .., named] if matches!(range.len(), 0 | 2) => (range, named, None),
        [range @ .., file, height] if matches!(range.len(), 0 | 2) && file.kind == ExprKind::File => {
            (range, file, Some(height))
        }
        _ => return wrong_count(values, line),
    };
    // `None` is a faulty range, which does not keep the file from being checked.
    let bounds: Vec<_> = range.iter().map(|code| values.byte(code)).collect();
    let codes = if let [first, last] = bounds[..] { first.zip(last).map(|(a, b)| a..=b) } else { Some(0..=u8::MAX) };

    let at = values.at(named.span);
    let source = if named.kind == ExprKind::Name {
        let own = bundled_font(values, named)?;
        FontSource::new(Face::Own(own, codes?), own.name().to_owned(), at)
    } else {
        let file = values.file_name(named)?;
        let (name, path) = (clip(file.written), Some(loader.locate(file)));
        let source = match (assets.font(values.report, loader, file)?, height) {
            (FontFile::Pixels(typeface), None) => {
                FontSource::new(Face::File(typeface, codes?, values.tables.clone()), name, at)
            }
            (FontFile::Outline(outline), Some(height)) => {
                let addable = range.is_empty().then(|| values.tables.characters());
                let face = outline_face(values, outline, if range.is_empty() { ASCII } else { codes? }, height)?;
                FontSource { addable, ..FontSource::new(face, name, at) }
            }
            (FontFile::Pixels(_), Some(height)) => {
                let message = format!("{name} is a font of pixels, and has its own height");
                let diagnostic = Code::ParameterCount.at(values.at(height.span), message);
                return values.report.fail(diagnostic.help("remove the height, or use a TrueType or OpenType font"));
            }
            (FontFile::Outline(_), None) => {
                let diagnostic = Code::ParameterCount.at(at, format!("{name} is an outline font, and needs a height"));
                return values.report.fail(diagnostic.help(format!("add it in pixels, as `<{name}>, 14`")));
            }
        };
        FontSource { path, ..source }
    };
    fonts.store(values.report, values.slots, claimed.then_some(number), source)
}

fn outline_face(values: &mut Evaluator, outline: Outline, codes: RangeInclusive<u8>, height: &Expr) -> Option<Face> {
    let mut characters = values.tables.characters();
    characters.retain(|code, _| codes.contains(code));
    Some(Face::Outline { outline, characters, height: self::height(values, height)? })
}

pub(super) fn height(values: &mut Evaluator, height: &Expr) -> Option<u8> {
    values.byte_within(height, "the height", 1..=u8::MAX)
}

fn bundled_font(values: &mut Evaluator, name: &Expr) -> Option<BundledFont> {
    let written = values.input.text(name.span);
    BundledFont::all().find(|own| own.name().eq_ignore_ascii_case(written)).or_else(|| {
        let names: Vec<_> = BundledFont::all().map(BundledFont::name).collect();
        let message = format!("there is no built-in font `{}`", clip(written));
        let help = format!("use {}, or a file as <FONT.FXT>", names.join(", "));
        values
            .report
            .fail(Code::UndefinedName.at(values.at(name.span), message).help(help).suggest(nearest(written, names)))
    })
}
