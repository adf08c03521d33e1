//! The page that shows what a comparison has found.

use std::fmt::Write;

use super::changes::{Change, Comparison};
use super::html::{self, Text, count};
use super::keys::KeyChange;

impl Comparison {
    /// A table of the keys that differ, and then each screen's old picture, new picture and difference.
    pub fn page(&self, title: &str) -> String {
        let summary = format!("{} not as expected", self.summary().unwrap_or_else(|| "nothing".to_owned()));
        html::document(title, &summary, &(keys(&self.keys) + &screens(&self.screens)))
    }
}

/// As [`Comparison::page`], for the pictures alone.
pub fn changes_page(changes: &[Change], title: &str) -> String {
    html::document(title, &format!("{} not as expected", count(changes.len(), "screen")), &screens(changes))
}

fn keys(changes: &[KeyChange]) -> String {
    if changes.is_empty() {
        return String::new();
    }
    let mut table = String::from("<h2>Keys</h2>\n<div class=\"change\"><table><tr><th>Key<th>On<th>Before<th>Now\n");
    for change in changes {
        let KeyChange { label, step, before, now, .. } = change;
        let _ = writeln!(
            table,
            "<tr><td>{} <code>{}</code><td>{}<td><samp>{}</samp><td><samp>{}</samp>",
            Text(label),
            Text(step),
            Text(change.place()),
            Text(before),
            Text(now)
        );
    }
    table + "</table></div>\n"
}

fn screens(changes: &[Change]) -> String {
    if changes.is_empty() {
        return String::new();
    }
    let mut body =
        String::from("<h2>Screens</h2>\n<p>In the difference, extra pixels are red and missing ones blue.</p>\n");
    for change in changes {
        let Change { verdict, name, stem, actions, old, new, .. } = change;
        let _ = writeln!(
            body,
            "<article class=\"change\"><h3><mark class=\"{verdict}\">{verdict}</mark> {} <small>{}</small></h3>{}\
             <div><figure>{}<figcaption>Old</figcaption></figure><figure>{}<figcaption>New</figcaption></figure>\
             <figure>{}<figcaption>Difference: {}</figcaption></figure></div></article>",
            Text(name),
            Text(stem),
            html::steps(actions),
            html::screen(old, "old"),
            html::screen(new, "new"),
            html::image(&change.difference().render(1), new, "difference"),
            count(change.difference().count(), "pixel"),
        );
    }
    body
}
