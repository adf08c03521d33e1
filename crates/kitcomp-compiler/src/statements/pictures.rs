//! `Picture:`.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Family;
use kitcomp_eeprom::Content;
use kitcomp_syntax::{Expr, ExprKind, Line};

use super::operands::wrong_count;
use super::slot_number;
use crate::Code;
use crate::parts::{Assets, Loader};
use crate::values::Evaluator;

pub(crate) fn store(values: &mut Evaluator, assets: &mut Assets, loader: &mut Loader, line: &Line) -> Option<()> {
    let (slot, claimed) = slot_number::picture_slot(values, line)?;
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
