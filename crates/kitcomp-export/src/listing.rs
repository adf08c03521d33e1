//! All that an image holds, for people and for programs.

use std::fmt::Write;

use kitcomp_device::Family;
use kitcomp_eeprom::{Content, Image, Names, Placement, Slot, kit};
use serde_json::{Value, json};

use crate::memory;

/// `1B 44 4C`
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

fn contents(image: &Image) -> impl Iterator<Item = (&Placement, &Content)> {
    image.placements.iter().filter_map(|place| Some((place, image.program.get(place.slot)?)))
}

fn is_button(image: &Image, slot: Slot) -> bool {
    matches!(slot, Slot::Picture(number) if image.program.pressed_picture(number).is_some())
}

/// The summary, then each item, with macros disassembled.
pub fn text(image: &Image, names: &Names) -> String {
    let (model, title) = (image.program.model, &image.program.title);
    let mut text = format!("{}\n{}", memory::headline(image), memory::by_kind(image));
    if !title.is_empty() {
        let _ = writeln!(text, "\ntitle {}", model.family.quote(title));
    }
    for (&Placement { slot, address, len, shared_with }, content) in contents(image) {
        let sharing = memory::sharing("shared with", shared_with, names);
        let bytes = if len == 1 { "byte" } else { "bytes" };
        let _ = writeln!(text, "\n{}: {len} {bytes} at ${address:04X}{sharing}", names.describe(slot));
        let _ = match content {
            Content::Macro(bytes) => model
                .disassemble(bytes)
                .try_for_each(|(piece, _)| writeln!(text, "  {}", piece.to_source(model.family))),
            Content::Picture(bitmap) => {
                let button = if is_button(image, slot) { ", and a second picture for when it is pressed" } else { "" };
                writeln!(text, "  {}x{} pixels{button}", bitmap.width(), bitmap.height())
            }
            Content::Font(font) => {
                let (spacing, codes) = (if font.is_monospaced() { "" } else { "up to " }, font.codes());
                writeln!(
                    text,
                    "  {spacing}{}x{} pixels, codes {} to {}",
                    font.max_width(),
                    font.height(),
                    codes.start(),
                    codes.end()
                )
            }
        };
    }
    text
}

/// The same for programs to read.
pub fn json(image: &Image, names: &Names) -> Value {
    let model = image.program.model;
    let item = |(place, content): (&Placement, &Content)| {
        let mut item = match content {
            Content::Macro(bytes) => {
                let pieces = model
                    .disassemble(bytes)
                    .map(|(piece, bytes)| json!({ "source": piece.to_source(model.family), "bytes": hex(bytes) }));
                json!({ "commands": pieces.collect::<Value>() })
            }
            Content::Picture(bitmap) => json!({ "width": bitmap.width(), "height": bitmap.height() }),
            Content::Font(font) => json!({
                "width": font.max_width(), "height": font.height(), "first": font.codes().start(), "last": font.codes().end(), "monospaced": font.is_monospaced(),
            }),
        };
        item["kind"] = json!(place.slot.kind());
        item["number"] = json!(place.slot.number());
        item["address"] = json!(place.address);
        item["size"] = json!(place.len);
        item["shared"] = json!(place.shared_with.is_some());
        if is_button(image, place.slot) {
            item["button"] = json!(true);
        }
        if let Some(name) = names.of(place.slot) {
            item["name"] = json!(name);
        }
        item
    };
    let (format, version) = match model.family {
        Family::Kit => ("kit", Some(kit::VERSION)),
        Family::Edip => ("edip", None),
        Family::Ic6963 => ("macros", None),
    };
    let title = image.program.title.iter().map(|&code| model.family.decode_char(code).unwrap_or(code.into()));
    json!({
        "model": model.name,
        "format": format,
        "version": version,
        "title": title.collect::<String>(),
        "capacity": image.capacity,
        "used": image.used.len(),
        "free": image.capacity.map(|capacity| capacity.saturating_sub(image.used.len())),
        "overhead": image.overhead(),
        "items": contents(image).map(item).collect::<Value>(),
    })
}
