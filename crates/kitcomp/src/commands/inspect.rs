use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use kitcomp_device::Family;
use kitcomp_eeprom::{Content, Image, Placement, kit};
use serde_json::{Value, json};

use crate::export::memory;
use crate::failure::Outcome;
use crate::output;
use crate::source::{DiskFiles, SourceArgs};

#[derive(Args)]
pub(crate) struct Inspect {
    /// A .eep image, a simulator's EEPROM file or a .kmc source
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Inspect {
    pub(crate) fn run(self) -> Outcome {
        let image = self.source.load(&self.file, &DiskFiles)?.image;
        output::result(if self.json {
            format!("{:#}\n", as_json(&image))
        } else {
            output::printable(&format!("{}: {}", self.file.display(), as_text(&image)))
        })
    }
}

fn contents(image: &Image) -> impl Iterator<Item = (&Placement, &Content)> {
    image.placements.iter().filter_map(|place| Some((place, image.program.get(place.slot)?)))
}

fn as_text(image: &Image) -> String {
    let (model, title) = (image.program.model, &image.program.title);
    let mut text = format!("{}\n{}", memory::headline(image), memory::by_kind(image));
    if !title.is_empty() {
        let _ = writeln!(text, "\ntitle {}", model.family.quote(title));
    }
    for (&Placement { slot, address, len, shared_with }, content) in contents(image) {
        let sharing = shared_with.map(|owner| format!(", shared with {owner}")).unwrap_or_default();
        let _ = writeln!(text, "\n{slot}: {} at ${address:04X}{sharing}", output::count(len, "byte"));
        let _ = match content {
            Content::Macro(bytes) => model
                .disassemble(bytes)
                .try_for_each(|(piece, _)| writeln!(text, "  {}", piece.to_source(model.family))),
            Content::Picture(bitmap) => writeln!(text, "  {}x{} pixels", bitmap.width(), bitmap.height()),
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

fn as_json(image: &Image) -> Value {
    let model = image.program.model;
    let item = |(place, content): (&Placement, &Content)| {
        let mut item = match content {
            Content::Macro(bytes) => {
                let pieces = model.disassemble(bytes).map(
                    |(piece, bytes)| json!({ "source": piece.to_source(model.family), "bytes": output::hex(bytes) }),
                );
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
