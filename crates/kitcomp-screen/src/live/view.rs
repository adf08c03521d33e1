//! A unit as the pages' scripts get it. `pages/server.js` has the types.

use kitcomp_bitmap::Packing;
use kitcomp_device::{Family, Rect, Touch, edip};
use kitcomp_eeprom::{Names, Slot};
use kitcomp_export::listing::hex;
use kitcomp_sim::{Key, KeyKind, Origin, Panel};
use serde_json::{Value, json};

use super::build::{Build, Statement};
use super::transcript::shortened_text;
use super::user_action::macro_kinds;
use crate::explore::{is_plain_field, key_name};

/// The command that last drew a pixel. Without a source, that is the command as the image has it.
pub(super) fn origin(unit: &dyn Panel, build: Option<&Build>, (x, y): (u8, u8)) -> Option<Value> {
    if let Some(command) = unit.host_command_at(x.into(), y.into()) {
        return Some(json!({ "macro": null, "file": null, "line": null, "text": shortened_text(&command) }));
    }
    let (Origin { slot, offset }, build) = unit.origin(x.into(), y.into()).zip(build)?;
    let within = build.names.describe(slot);
    if let Some(Statement { file, line, text }) = (build.statement_at)(slot, offset) {
        return Some(json!({ "macro": within, "file": file, "line": line, "text": text }));
    }
    let (Slot::Macro(kind, number), program) = (slot, &build.image.program) else { return None };
    let (command, _) = program.model.disassemble(program.macro_bytes(kind, number)?.get(offset..)?).next()?;
    Some(json!({ "macro": within, "file": null, "line": null, "text": command.to_source(program.model.family) }))
}

/// `build` is what the unit holds, unless it is blank.
pub(super) fn describe(unit: &dyn Panel, build: Option<&Build>) -> Value {
    let (model, screen, status, keys) = (unit.model(), unit.screen(), unit.status(), unit.keys());
    let no_names = Names::default();
    let names = build.map_or(&no_names, |build| &build.names);
    let outline = |key: &Key| Some(json!({ "area": bounds(key.area), "name": outline_name(key, unit, names)? }));
    json!({
        "model": model.name,
        "width": screen.width(),
        "height": screen.height(),
        "pixels": hex(&Packing::Blh.pack(&screen)),
        "touch": model.touch != Touch::None,
        "fields": (1..=model.touch_fields()).filter_map(|field| model.touch_field(field)).map(bounds).collect::<Value>(),
        "keys": keys.iter().filter_map(outline).collect::<Value>(),
        "targets": keyboard_targets(unit, &keys, names),
        "macros": build.map(macros).unwrap_or_default(),
        "used": build.map_or(0, |build| build.image.used.len()),
        "capacity": build.map_or(model.eeprom.map(|_| unit.eeprom().bytes().len()), |build| build.image.capacity),
        "ports": model.ports.value,
        "outputPorts": if model.family == Family::Edip { edip::OUTPUTS } else { model.ports.value },
        "firstPort": model.first_port(),
        "inputs": status.inputs,
        "outputs": status.outputs,
        "backlight": status.backlight,
        "brightness": unit.brightness(),
        "buzzer": status.buzzer,
        "contrast": status.contrast,
        "symbols": status.symbols,
        "selected": status.selected,
    })
}

fn macros(Build { image, names, .. }: &Build) -> Vec<Value> {
    let mut slots: Vec<_> = image.placements.iter().map(|place| place.slot).collect();
    slots.sort();
    let describe = |slot| {
        let Slot::Macro(kind, number) = slot else { return None };
        let word = macro_kinds().find(|known| known.1 == kind)?.0;
        Some(json!({ "kind": word, "number": number, "numbered": kind.is_numbered(), "name": names.of(slot) }))
    };
    slots.into_iter().filter_map(describe).collect()
}

/// What the Tab key visits, in the order of reading: the items of a menu that takes a finger, or else the keys.
fn keyboard_targets(unit: &dyn Panel, keys: &[Key], names: &Names) -> Vec<Value> {
    let target = |area, (x, y): (i32, i32), name: &str, slides: bool| json!({ "area": bounds(area), "x": x, "y": y, "name": name, "slides": slides });
    if let Some(menu) = unit.menu().filter(|menu| menu.by_touch) {
        let items = menu.items.iter().map(|item| (item.area.clip(unit.model().screen()), &item.label));
        let shown = items.filter(|(area, _)| !area.is_empty());
        let middle = |area: Rect| ((area.left + area.right) / 2, (area.top + area.bottom) / 2);
        return shown.map(|(area, label)| target(area, middle(area), label, false)).collect();
    }
    // A KIT's bare touch fields are many. They are visited only where the program has no other keys.
    let has_own_keys = keys.iter().any(|key| !is_plain_field(key, unit));
    let mut keys: Vec<_> = keys.iter().filter(|key| !(has_own_keys && is_plain_field(key, unit))).collect();
    keys.sort_by_key(|key| (key.area.top, key.area.left));
    let name = |key: &Key| match key.label.as_str() {
        "" => outline_name(key, unit, names).unwrap_or_else(|| format!("field {}", key.down)),
        label => label.to_owned(),
    };
    keys.into_iter().map(|key| target(key.area, key.at, &name(key), matches!(key.kind, KeyKind::Bar { .. }))).collect()
}

/// `None` for a touch field that the source has made nothing of.
fn outline_name(key: &Key, unit: &dyn Panel, names: &Names) -> Option<String> {
    Some(match key.kind {
        KeyKind::Bar { number } => format!("bar {number}"),
        KeyKind::Drawing => "drawing area".to_owned(),
        KeyKind::Free => "free area".to_owned(),
        _ if is_plain_field(key, unit) => return None,
        _ if key.down == 0 && key.up == 0 && !key.label.is_empty() => key.label.replace('|', " "),
        _ => key_name(key, names),
    })
}

fn bounds(area: Rect) -> Value {
    json!([area.left, area.top, area.width(), area.height()])
}
