//! The gallery's page: the map, then each screen with all that can be done on it.

use std::fmt::Write;

use kitcomp_device::ESC;
use kitcomp_eeprom::Names;
use kitcomp_export::listing::hex;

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
    let (main, combinations) = screens.split_at(screens.partition_point(|screen| !screen.is_combination));
    let mut body = page.notes();
    let _ = write!(
        body,
        "<h2>Map</h2>\n<p>The shortest way to each screen; click one for all its keys. A dashed line is the host, an input or time.</p>\n\
         <div id=\"map\">{}</div>\n<h2>Screens</h2>\n<p>Click a key in a picture to go where it leads.</p>\n{}",
        map(main),
        page.cards(0..main.len())
    );
    if !combinations.is_empty() {
        let _ = write!(
            body,
            "<details><summary><h2>{}</h2></summary>\n<p>These only combine what the screens above show.</p>\n{}</details>\n",
            count(combinations.len(), "combination"),
            page.cards(main.len()..screens.len())
        );
    }
    html::document(title, &format!("{} · {}", exploration.model, count(screens.len(), "screen")), &body)
}

impl Page<'_> {
    fn notes(&self) -> String {
        let Exploration { unreached, stopped_at, .. } = self.exploration;
        let mut notes = stopped_at.map_or(String::new(), |limit| {
            format!(
                "<p class=\"note\">The search stopped at its limit of {}, and there are more. <code>--limit</code> raises it.</p>\n",
                count(limit, "screen")
            )
        });
        if !unreached.is_empty() {
            let list: Vec<_> = unreached.iter().map(|&slot| self.names.describe(slot)).collect();
            let lead = if stopped_at.is_some() { "Not reached by then" } else { "Nothing reaches" };
            let _ = writeln!(notes, "<p class=\"note\" id=\"unreached\">{lead}: {}.</p>", Text(list.join(", ")));
        }
        notes
    }

    fn cards(&self, range: std::ops::Range<usize>) -> String {
        format!("<div class=\"cards\">\n{}</div>\n", range.map(|index| self.card(index)).collect::<String>())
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
            html::steps(&screen.steps),
        );
        if !exits.is_empty() {
            card += "<table><tr><th>Key<th>Runs<th>Leads to<th>Sends\n";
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
        // An eDIP's own answers start with ESC, and are numbers whatever letters they look like.
        let is_text = exit.sent.first().is_some_and(|&first| first != ESC);
        let sent = if is_text { self.exploration.model.family.quote(&exit.sent) } else { hex(&exit.sent) };
        format!(
            "<tr><td>{} <code>{}</code><td>{}<td>{target}<td><samp>{}</samp>\n",
            Text(&exit.label),
            exit.step,
            Text(runs.unwrap_or_default()),
            Text(sent)
        )
    }
}
