//! `index.html`: the map, then each page with its variants, and all that can be done on each.

use std::fmt::Write;

use kitcomp_eeprom::Names;

use super::html::{self, Text, count};
use super::map::map;
use crate::explore::{Exit, Exploration, Screen};

struct Page<'a> {
    exploration: &'a Exploration,
    names: &'a Names,
}

/// `title` is the name of what was explored.
pub fn page(exploration: &Exploration, names: &Names, title: &str) -> String {
    let page = Page { exploration, names };
    let screens = &exploration.screens;
    let pages: Vec<_> = (0..screens.len()).filter(|&index| screens[index].page == index).collect();
    let mut body = page.notes();
    let _ = write!(
        body,
        "<h2>Map</h2>\n<p>The shortest way to each screen; click one for all its keys. A dashed line is the host, an input or time.</p>\n\
         <div id=\"map\">{}</div>\n<h2>Pages</h2>\n<p>Click a key in a picture to go where it leads.</p>\n\
         <div class=\"cards\">\n{}</div>\n",
        map(&screens[..screens.partition_point(|screen| !screen.is_combination)]),
        pages.iter().map(|&index| page.with_variants(index)).collect::<String>()
    );
    let summary =
        format!("{} · {} · {}", exploration.model, count(pages.len(), "page"), count(screens.len(), "screen"));
    html::document(title, &summary, &body)
}

impl Page<'_> {
    fn notes(&self) -> String {
        let Exploration { unreached, stopped_at, .. } = self.exploration;
        let mut notes = self.exploration.why_incomplete().map_or(String::new(), |reason| {
            format!("<p class=\"note\">The search is incomplete: {reason}. A higher <code>--limit</code> lets it go on.</p>\n")
        });
        if !unreached.is_empty() {
            let list: Vec<_> = unreached.iter().map(|&slot| self.names.describe(slot)).collect();
            let lead = if stopped_at.is_some() { "Not reached by then" } else { "Nothing reaches" };
            let _ = writeln!(notes, "<p class=\"note\" id=\"unreached\">{lead}: {}.</p>", Text(list.join(", ")));
        }
        notes
    }

    /// A page's card, with its variants folded away under it. The combinations are folded away among those.
    fn with_variants(&self, page: usize) -> String {
        let screens = &self.exploration.screens;
        let variants = (0..screens.len()).filter(|&index| index != page && screens[index].page == page);
        let (combinations, others): (Vec<_>, Vec<_>) = variants.partition(|&index| screens[index].is_combination);
        let fold =
            |summary: String, content: String| format!("<details><summary>{summary}</summary>\n{content}</details>\n");
        let folded = match (others.len(), combinations.len()) {
            (0, 0) => String::new(),
            (variants, 0) | (0, variants) => {
                fold(count(variants, "variant"), self.cards(&[others, combinations].concat()))
            }
            (variants, more) => {
                let summary = format!("{} of what is shown above", count(more, "combination"));
                fold(count(variants + more, "variant"), self.cards(&others) + &fold(summary, self.cards(&combinations)))
            }
        };
        format!("<section class=\"page\">\n{}{folded}</section>\n", self.card(page))
    }

    fn cards(&self, indices: &[usize]) -> String {
        format!("<div class=\"cards\">\n{}</div>\n", indices.iter().map(|&index| self.card(index)).collect::<String>())
    }

    fn card(&self, index: usize) -> String {
        let screen = &self.exploration.screens[index];
        let Screen { name, stem, picture, exits, .. } = screen;
        let leading_away = exits.iter().filter(|exit| exit.target != Some(index));
        // A menu's items come first among the exits, and must lie on top.
        let hotspots: String = leading_away.rev().filter_map(|exit| self.hotspot(screen, exit)).collect();
        let mut card = format!(
            "<article id=\"{stem}\"><h3>{} <small>{stem}.png</small></h3>\n<div class=\"glass\">{}{hotspots}</div>\n{}\n",
            Text(name),
            html::screen(picture, name),
            html::steps(&screen.actions),
        );
        if !exits.is_empty() {
            card += "<table><tr><th>Key<th>Runs<th>Leads to<th>Sends<th>Outputs\n";
            card.extend(exits.iter().map(|exit| self.row(index, exit)));
            card += "</table>";
        }
        if screen.plain_fields > 0 {
            let _ = write!(card, "<p>{} only send their number.</p>", count(screen.plain_fields, "touch field"));
        }
        card + "</article>\n"
    }

    fn hotspot(&self, screen: &Screen, exit: &Exit) -> Option<String> {
        let (area, target) =
            (exit.area?.clip(self.exploration.model.screen()), &self.exploration.screens[exit.target?]);
        let share = |dots: i32, whole: usize| 100.0 * f64::from(dots) / whole as f64;
        let (width, height) = (screen.picture.width(), screen.picture.height());
        Some(format!(
            "<a href=\"#{}\" title=\"{}\" style=\"left:{:.1}%;top:{:.1}%;width:{:.1}%;height:{:.1}%\"></a>",
            target.stem,
            Text(&target.name),
            share(area.left, width),
            share(area.top, height),
            share(area.width(), width),
            share(area.height(), height),
        ))
    }

    fn row(&self, index: usize, exit: &Exit) -> String {
        let target = match exit.target {
            Some(target) if target == index => "<i>stays</i>".to_owned(),
            Some(target) => format!("<a href=\"#{0}\">{0}</a>", self.exploration.screens[target].stem),
            None => "<i>past the limit</i>".to_owned(),
        };
        let runs = exit.runs.map(|slot| self.names.of(slot).map_or_else(|| slot.to_string(), str::to_owned));
        format!(
            "<tr><td>{} <code>{}</code><td>{}<td>{target}<td><samp>{}</samp><td>{}\n",
            Text(&exit.label),
            Text(&exit.action),
            Text(runs.unwrap_or_default()),
            Text(exit.effect.message(self.exploration.model.family)),
            Text(&exit.effect.outputs)
        )
    }
}
