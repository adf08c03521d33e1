//! What the gallery's page and the page of changes share. Neither needs another file, and neither has a script.

use std::fmt::{self, Display, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use kitcomp_bitmap::Bitmap;

use crate::Action;
use crate::indexed::Indexed;
use crate::look::Look;

const OPENING: &str = "<!doctype html>\n<!-- Made by kitcomp screens. -->\n";

/// Whether a file is a page that kitcomp wrote, and may therefore replace.
pub fn is_our_page(file: &[u8]) -> bool {
    // A checkout may have changed the line ends.
    let text = String::from_utf8_lossy(&file[..file.len().min(2 * OPENING.len())]);
    text.lines().take(2).eq(OPENING.lines())
}

/// Escapes a value, so that it stays text in an element or in an attribute.
pub(super) struct Text<T>(pub(super) T);

impl<T: Display> Display for Text<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            _ if c.is_control() => f.write_char('·'),
            _ => f.write_char(c),
        })
    }
}

pub(super) fn document(title: &str, summary: &str, body: &str) -> String {
    format!(
        "{OPENING}<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{}</style>\n\
         <header><h1>{title}</h1><p>{}</p></header>\n<main>\n{body}</main>\n\
         <footer>These are a simulator's screens. The geometry follows the datasheets; the glyphs are kitcomp's own.</footer>\n</html>\n",
        include_str!("gallery.css"),
        Text(summary),
        title = Text(title),
    )
}

pub(super) fn data_url(picture: &Indexed) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(picture.to_png().unwrap_or_default()))
}

/// A screen at twice its size.
pub(super) fn screen(picture: &Bitmap, name: &str) -> String {
    image(&Look::IN_PAGE.render(picture), picture, name)
}

pub(super) fn image(picture: &Indexed, size_of: &Bitmap, name: &str) -> String {
    let (width, height) = (2 * size_of.width(), 2 * size_of.height());
    format!("<img src=\"{}\" width=\"{width}\" height=\"{height}\" alt=\"{}\">", data_url(picture), Text(name))
}

/// The steps, written as `preview` takes them.
pub(super) fn steps(actions: &[Action]) -> String {
    match actions.iter().map(|action| Text(action).to_string()).collect::<Vec<_>>().join(",<wbr>") {
        none if none.is_empty() => "<p class=\"steps\">after power-on</p>".to_owned(),
        some => format!("<p class=\"steps\"><code>--step {some}</code></p>"),
    }
}

/// `1 screen`, `2 screens`
pub(crate) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
