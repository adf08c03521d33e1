//! The shortest ways to the screens as a tree that grows to the right, in SVG.
//!
//! The map is never wider than a few screens, and shrinks with the window. A way that is longer goes on in a tree
//! of its own further down.

use std::fmt::Write;

use kitcomp_sim::Step;

use super::html::{Text, data_url};
use crate::Action;
use crate::explore::Screen;
use crate::look::Look;

/// A tree has as many columns as fit into this width, in pixels.
const MAX_WIDTH: usize = 1450;
/// The room between two columns, for an arrow and its label.
const GAP: usize = 150;
/// The room above a screen, for its name.
const CAPTION: usize = 24;
const MARGIN: usize = 14;
/// The room for the outline of the first screen.
const EDGE: usize = 3;
/// A label is broken into lines of this many characters. They stand above and below the arrow.
const LINE_LENGTH: usize = 17;
const MAX_LINES: usize = 4;
const LINE_HEIGHT: usize = 16;

struct Map<'a> {
    screens: &'a [Screen],
    children: Vec<Vec<usize>>,
    /// The size of the room for one screen.
    width: usize,
    height: usize,
    columns: usize,
    /// The screens whose trees are drawn. All but the first stand in the last column of an earlier tree.
    roots: Vec<usize>,
    /// The row in which the next screen is drawn.
    row: usize,
    last_column: usize,
    svg: String,
}

/// `screens` are those that show something new; each comes after the one that it is reached from.
pub(super) fn map(screens: &[Screen]) -> String {
    let largest = |side: fn(&Screen) -> usize| screens.iter().map(side).max().unwrap_or(0);
    let width = largest(|screen| screen.picture.width());
    let height = largest(|screen| screen.picture.height()).max(MAX_LINES * LINE_HEIGHT);
    let mut children = vec![Vec::new(); screens.len()];
    for (index, screen) in screens.iter().enumerate() {
        screen.from.iter().for_each(|(from, _)| children[*from].push(index));
    }
    let (columns, roots) = ((MAX_WIDTH + GAP) / (width + GAP), (0..screens.len()).take(1).collect());
    let mut map = Map { screens, children, width, height, columns, roots, row: 0, last_column: 0, svg: String::new() };
    let mut drawn = 0;
    while let Some(&root) = map.roots.get(drawn) {
        map.draw_tree(root, 0);
        drawn += 1;
    }
    let (left, top) = map.corner(map.last_column);
    let (right, bottom) = (left + width + MARGIN, top - CAPTION);
    format!("<svg width=\"{right}\" height=\"{bottom}\" viewBox=\"0 0 {right} {bottom}\">\n{}</svg>\n", map.svg)
}

impl Map<'_> {
    /// The top left corner of a screen in the current row.
    fn corner(&self, column: usize) -> (usize, usize) {
        (EDGE + column * (self.width + GAP), CAPTION + self.row * (self.height + CAPTION + MARGIN))
    }

    /// Draws a screen with all that it leads to. It stands level with the first of those.
    fn draw_tree(&mut self, index: usize, column: usize) {
        let mut children = self.children[index].clone();
        let goes_on_below = column + 1 == self.columns && !children.is_empty();
        let remark = match (goes_on_below, column == 0 && index > 0) {
            (true, _) => " ↓ goes on below",
            (_, true) => " (continued)",
            _ => "",
        };
        let corner = self.corner(column);
        self.draw_screen(index, corner, remark);
        self.last_column = self.last_column.max(column);
        if goes_on_below {
            self.roots.push(index);
            children.clear();
        }
        self.row += usize::from(children.is_empty());
        for child in children {
            self.draw_arrow(corner, self.corner(column + 1), child);
            self.draw_tree(child, column + 1);
        }
    }

    fn draw_screen(&mut self, index: usize, (x, y): (usize, usize), remark: &str) {
        let Screen { stem, name, picture, .. } = &self.screens[index];
        let _ = writeln!(
            self.svg,
            "<a href=\"#{stem}\"><text x=\"{x}\" y=\"{}\">{}<tspan class=\"way\">{remark}</tspan></text>\
             <image x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" href=\"{}\"/></a>",
            y - CAPTION / 3,
            Text(name),
            picture.width(),
            picture.height(),
            data_url(&Look::IN_PAGE.render(picture)),
        );
    }

    /// `from` and `to` are the corners of two screens, and `index` is the second of them.
    fn draw_arrow(&mut self, from: (usize, usize), to: (usize, usize), index: usize) {
        let Screen { actions, picture, from: way, .. } = &self.screens[index];
        let label = way.as_ref().map_or("", |(_, label)| label);
        let last_step = actions.last().and_then(Action::step);
        let by_finger = matches!(last_step, Some(Step::Touch(_) | Step::Tap(..) | Step::Key(_) | Step::Item(_)));
        let (start, half) = (from.0 + self.width, picture.height() / 2);
        let (bend, tip, level) = (start + MARGIN, to.0 - EDGE, to.1 + half);
        let _ = write!(
            self.svg,
            "<path d=\"M{start} {}H{bend}V{level}\"/><path{} d=\"M{bend} {level}H{tip}\"/>\
             <path d=\"M{tip} {level}m-7 -4l7 4l-7 4\"/><text class=\"way\"><title>{}</title>",
            from.1 + half,
            if by_finger { "" } else { " class=\"unaided\"" },
            Text(label),
        );
        let lines = wrap(label);
        let top = level - lines.len().min(MAX_LINES / 2) * LINE_HEIGHT;
        for (number, line) in lines.iter().enumerate() {
            let (x, baseline) = (bend + MARGIN / 2, top + number * LINE_HEIGHT + LINE_HEIGHT * 3 / 4);
            let _ = write!(self.svg, "<tspan x=\"{x}\" y=\"{baseline}\">{}</tspan>", Text(line));
        }
        self.svg += "</text>\n";
    }
}

/// Breaks a label between its words. Labels may differ at either end, so one that is too long loses its middle.
fn wrap(label: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in label.split_whitespace() {
        let letters: Vec<_> = word.chars().collect();
        match lines.last_mut() {
            Some(line) if line.chars().count() + letters.len() <= LINE_LENGTH => *line += &format!("{word} "),
            _ => {
                lines.extend(letters.chunks(LINE_LENGTH).map(String::from_iter));
                lines.last_mut().into_iter().for_each(|line| line.push(' '));
            }
        }
    }
    if lines.len() > MAX_LINES {
        lines.drain(MAX_LINES / 2..lines.len() - MAX_LINES / 2);
        lines[MAX_LINES / 2].insert(0, '…');
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_keeps_both_of_its_ends() {
        assert_eq!(wrap("Boiler flow temperature"), ["Boiler flow ", "temperature "]);
        assert_eq!(wrap("Kesselvorlauftemperatur, held"), ["Kesselvorlauftemp", "eratur, held "]);
        let long = (1..=6).map(|number| format!("long-word-{number} ")).collect::<String>();
        assert_eq!(wrap(&long), ["long-word-1 ", "long-word-2 ", "…long-word-5 ", "long-word-6 "]);
    }
}
