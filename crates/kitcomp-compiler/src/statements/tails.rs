//! The text, picture or data that follows a command's fixed parameters.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{CommandSpec, Family, Op, Tail, TextStyle};
use kitcomp_syntax::{Expr, ExprKind};

use crate::Code;
use crate::suggest::count;
use crate::values::Evaluator;

pub(super) fn tail(
    values: &mut Evaluator,
    spec: &CommandSpec,
    operands: &[Expr],
    picture: Option<&Bitmap>,
) -> Option<Vec<u8>> {
    let (Some(first), Some(last)) = (operands.first(), operands.last()) else {
        return Some(Vec::new());
    };
    let (model, at) = (values.model(), values.at(first.span.to(last.span)));
    let bytes = match (spec.tail, operands) {
        (Tail::Picture, [file]) if file.kind == ExprKind::File => return model.packing.value.encode(picture?),
        (Tail::Text, _) => values.text(operands)?,
        _ => values.bytes(operands)?,
    };
    let len = bytes.len();
    match spec.tail {
        Tail::Picture if model.packing.value.encoded_len(&bytes) != Some(len) => {
            let message = match (model.packing.value.encoded_len(&bytes), &bytes[..]) {
                (Some(wanted), [width, height, ..]) => {
                    format!(
                        "a {width}x{height} picture has {} in {}, but this has {}",
                        count(wanted - 2, "byte"),
                        model.packing.value.name(),
                        len - 2
                    )
                }
                _ => "a picture starts with its width and height".to_owned(),
            };
            return values.report.fail(
                Code::ParameterCount.at(at, message).help("give width, height and the pixels, or a file as <LOGO.BMP>"),
            );
        }
        Tail::Counted { max } if !(1..=max).contains(&len) => {
            let message = format!("`#{}` sends 1 to {max} bytes, but has {len}", spec.letters);
            let help =
                if len == 0 { "give it a byte to send, or remove it" } else { "spread them over several commands" };
            return values.report.fail(Code::ParameterCount.at(at, message).help(help));
        }
        // Real eDIP sources are known to have no count, so only a KIT's gets this warning.
        Tail::Counted { .. }
            if model.family == Family::Kit && !first.is_string() && len > 1 && bytes[0] == (len - 1) as u8 =>
        {
            let message = format!("{} looks like a count, but will be sent as data", bytes[0]);
            values.report.add(
                Code::TypedCount.at(values.at(first.span), message).help("remove it: the compiler writes the count"),
            );
        }
        _ => {}
    }
    let longest = || TextStyle::lines(&bytes).map(<[u8]>::len).max().unwrap_or(0);
    if let Some(max) = model.max_text_line().filter(|&max| matches!(spec.op, Op::Text(_)) && longest() > max) {
        let message = format!("a line has {} characters, but the {model} takes {max}", longest());
        values.report.add(Code::LongLine.at(at, message).help("shorten it, or break it with `|`"));
    }
    Some(bytes)
}
