//! A long text as several short ones, so that marks fit in between.
//!
//! A text has no length that the unit could miss, so nothing shows a break or an overrun in the middle of one.

use kitcomp_device::{Align, Command, Decoded, Model, Op, Rect, TextFlow, TextStyle};

/// Commands of at most `limit` bytes that show the same, or else the command as it is.
pub(super) fn cut_text(model: &'static Model, style: Option<TextStyle>, bytes: Vec<u8>, limit: usize) -> Vec<Vec<u8>> {
    let parts = match model.decode(&bytes, 0).filter(|_| bytes.len() > limit) {
        Some((Decoded::Command(command), _)) => style.and_then(|style| parts(&command, style, limit)),
        _ => None,
    };
    parts.unwrap_or_else(|| vec![bytes])
}

/// `None` for another command, or for a text that starts at a place which no command can name.
fn parts(command: &Command, style: TextStyle, limit: usize) -> Option<Vec<Vec<u8>>> {
    let Op::Text(flow) = command.spec.op else { return None };
    let (from_start, is_turned) = match flow {
        TextFlow::Across(_) => (Op::Text(TextFlow::Across(Align::Start)), false),
        TextFlow::Turned(_) => (Op::Text(TextFlow::Turned(Align::Start)), true),
        TextFlow::Towards(_) => return None,
    };
    let (model, [x, y]) = (command.model, command.args_at(0));
    let room = limit - model.encode(from_start, &[x, y], &[])?.len();
    let mut cells = style.place(flow, (x.into(), y.into()), command.tail);
    cells.retain(|&(_, cell)| !cell.clip(model.screen()).is_empty());
    let lines =
        cells.chunk_by(|(_, one), (_, next)| if is_turned { one.left == next.left } else { one.top == next.top });
    let encode = |part: &[(u8, Rect)]| {
        let (first, text) = (part[0].1, part.iter().map(|&(code, _)| code).collect::<Vec<_>>());
        let x = if is_turned { first.right } else { first.left };
        model.encode(from_start, &[x.try_into().ok()?, first.top.try_into().ok()?], &text)
    };
    lines.flat_map(|line| line.chunks(room)).map(encode).collect()
}
