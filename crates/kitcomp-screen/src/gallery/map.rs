//! The shortest ways to the screens as a tree that grows to the right, in SVG.

use std::fmt::Write;

use kitcomp_sim::Step;

use super::html::{Text, data_url};
use crate::explore::Screen;
use crate::look::Look;

/// Beside a screen, for the line that leads to it and its label.
const GAP: usize = 130;
/// Above a screen, for its name.
const CAPTION: usize = 24;
const MARGIN: usize = 14;
/// Room for the outline of the first screen.
const EDGE: usize = 3;
const MAX_LABEL: usize = 15;

/// `screens` are those that show something new; each comes after the one that it is reached from.
pub(super) fn map(screens: &[Screen]) -> String {
    let largest = |side: fn(&Screen) -> usize| screens.iter().map(side).max().unwrap_or(0);
    let (width, height) = (largest(|screen| screen.picture.width()), largest(|screen| screen.picture.height()));
    let cells = arrange(screens);
    let corner =
        |(column, row): (usize, usize)| (EDGE + column * (width + GAP), CAPTION + row * (height + CAPTION + MARGIN));
    let (right, bottom) =
        cells.iter().map(|&cell| corner(cell)).fold((0, 0), |far, (x, y)| (far.0.max(x), far.1.max(y)));
    let mut svg = format!("<svg width=\"{}\" height=\"{}\">\n", right + width + MARGIN, bottom + height + MARGIN);
    for (screen, &cell) in screens.iter().zip(&cells) {
        let (x, y) = corner(cell);
        if let Some((from, label)) = &screen.from {
            let (start, middle) = (corner(cells[*from]), y + height / 2);
            let by_finger =
                matches!(screen.steps.last(), Some(Step::Touch(_) | Step::Tap(..) | Step::Key(_) | Step::Item(_)));
            let _ = writeln!(
                svg,
                "<path d=\"M{} {}h{MARGIN}V{middle}\"/><path{} d=\"M{} {middle}H{x}\"/><path d=\"M{x} {middle}m-7 -4l7 4l-7 4\"/>\
                 <text class=\"way\" x=\"{}\" y=\"{}\"><title>{}</title>{}</text>",
                start.0 + width,
                start.1 + height / 2,
                if by_finger { "" } else { " class=\"unaided\"" },
                start.0 + width + MARGIN,
                x + MARGIN + 6 - GAP,
                middle - 7,
                Text(label),
                Text(shortened(label.trim_start_matches("inputs "))),
            );
        }
        let _ = writeln!(
            svg,
            "<a href=\"#{}\"><text x=\"{x}\" y=\"{}\">{}</text><image x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" href=\"{}\"/></a>",
            screen.stem,
            y - 8,
            Text(&screen.name),
            screen.picture.width(),
            screen.picture.height(),
            data_url(&Look::IN_PAGE.render(&screen.picture)),
        );
    }
    svg + "</svg>\n"
}

/// The column and row of each screen: it stands level with the first that it leads to.
fn arrange(screens: &[Screen]) -> Vec<(usize, usize)> {
    let parent = |index: usize| screens[index].from.as_ref().map(|(from, _)| *from);
    let mut rows_below = vec![0; screens.len()];
    for index in (0..screens.len()).rev() {
        rows_below[index] = rows_below[index].max(1);
        parent(index).into_iter().for_each(|from| rows_below[from] += rows_below[index]);
    }
    let (mut cells, mut next_row) = (vec![(0, 0); screens.len()], vec![0; screens.len()]);
    for (index, from) in (0..screens.len()).filter_map(|index| Some((index, parent(index)?))) {
        cells[index] = (cells[from].0 + 1, next_row[from]);
        next_row[index] = next_row[from];
        next_row[from] += rows_below[index];
    }
    cells
}

/// The end says most, since that is the key which leads here.
fn shortened(label: &str) -> String {
    match label.chars().count().checked_sub(MAX_LABEL + 1) {
        None => label.to_owned(),
        Some(over) => std::iter::once('…').chain(label.chars().skip(over + 2)).collect(),
    }
}
