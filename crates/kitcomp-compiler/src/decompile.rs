//! Images back to sources.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::{Command, Decoded, Model, Tail};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};

use crate::parts::BundledFont;
use crate::{MemoryFiles, Options, compile};

/// Raw bytes are spread over lines of this many.
const BYTES_A_LINE: usize = 24;

/// A source with its fonts and pictures.
#[derive(Debug)]
pub struct Decompiled {
    /// By their names within one folder.
    pub files: MemoryFiles,
    /// Whether building them was found to give the image again, byte for byte.
    pub faithful: bool,
}

/// `main` is the name to give the source.
pub fn decompile(image: &Image, main: &Path) -> Decompiled {
    let model = image.program.model;
    let mut writer = SourceWriter { model, source: String::new(), files: MemoryFiles::default() };
    writer.preamble(image);
    for item in image.program.first_items() {
        writer.item(&image.program, item);
    }
    let source = kitcomp_syntax::format(&writer.source, Some(model.family)).unwrap_or(writer.source);
    let files = writer.files.with(main, source);
    let rebuilt = compile(main, &files, &Options::default()).image;
    Decompiled { faithful: rebuilt.is_some_and(|rebuilt| rebuilt.to_eep() == image.to_eep()), files }
}

struct SourceWriter {
    model: &'static Model,
    source: String,
    files: MemoryFiles,
}

impl SourceWriter {
    fn line(&mut self, text: impl std::fmt::Display) {
        let _ = writeln!(self.source, "{text}");
    }

    fn preamble(&mut self, image: &Image) {
        let (model, title) = (self.model, &image.program.title);
        self.line("; Recovered from an image, which holds no names and no comments.");
        self.line(if title.is_empty() { model.to_string() } else { format!("{model}: {}", model.family.quote(title)) });
        if let Some(capacity) =
            image.capacity.filter(|&capacity| model.eeprom.is_some_and(|usual| usual.value != capacity))
        {
            self.line(format_args!("EepromSize: {capacity}"));
        }
        self.line("");
    }

    fn item(&mut self, program: &Program, &Item { slot, ref content }: &Item) {
        let number = slot.number().map(|number| number.to_string()).unwrap_or_default();
        match (slot, content) {
            (Slot::Macro(kind, _), Content::Macro(bytes)) => {
                self.line(format_args!("\n{}: {number}", kind.heading()));
                self.macro_body(slot, bytes);
                self.line("");
            }
            (_, Content::Font(font)) => {
                let source = self.font(slot, font);
                self.line(format_args!("Font: {number}, {source}"));
            }
            (_, Content::Picture(bitmap)) => {
                let mut files = self.picture(slot.identifier(), bitmap);
                if let Some(pressed) = slot.number().and_then(|number| program.pressed_picture(number)) {
                    files += &format!(", {}", self.picture(format!("{}_pressed", slot.identifier()), pressed));
                }
                self.line(format_args!("Picture: {number}, {files}"));
            }
            (Slot::Font(_) | Slot::Picture(_), Content::Macro(_)) => {}
        }
    }

    fn macro_body(&mut self, slot: Slot, bytes: &[u8]) {
        let family = self.model.family;
        let mut pictures = 0;
        for (piece, raw) in self.model.disassemble(bytes) {
            match piece {
                Decoded::Command(command) if compiles(&command) => {
                    let bitmap =
                        (command.spec.tail == Tail::Picture).then(|| self.model.packing.value.decode(command.tail));
                    // A picture file could not hold stray bits in the padding, or a side of 0.
                    let exact = |bitmap: &Bitmap| {
                        !bitmap.pixels().is_empty() && self.model.packing.value.pack(bitmap) == command.tail[2..]
                    };
                    if let Some(bitmap) = bitmap.flatten().filter(exact) {
                        pictures += 1;
                        let file = self.picture(format!("{}_{pictures}", slot.identifier()), &bitmap);
                        self.line(format_args!(
                            "{}{}{file}  ; {}",
                            command.head(),
                            command.tail_separator(),
                            summary(command.spec.help)
                        ));
                    } else {
                        self.line(format_args!("{command}  ; {}", summary(command.spec.help)));
                    }
                }
                _ => {
                    let remark = if matches!(piece, Decoded::Terminal(_)) { "" } else { "  ; not a valid command" };
                    for chunk in raw.chunks(BYTES_A_LINE) {
                        self.line(format_args!("Bytes: {}{remark}", family.quote(chunk)));
                    }
                }
            }
        }
    }

    fn font(&mut self, slot: Slot, font: &Font) -> String {
        match BundledFont::all().find(|own| own.font().cut(font.codes()).as_ref() == Some(font)) {
            Some(own) => format!("{}, {} {}", font.codes().start(), font.codes().end(), own.name()),
            None => self.file(format!("{}.fxt", slot.identifier()), font.to_fxt().into_bytes()),
        }
    }

    fn picture(&mut self, stem: String, bitmap: &Bitmap) -> String {
        self.file(format!("{stem}.bmp"), bitmap.to_bmp())
    }

    fn file(&mut self, name: String, content: Vec<u8>) -> String {
        self.files.0.insert(PathBuf::from(&name), content);
        format!("<{name}>")
    }
}

/// Whether the command's source line would compile, and so give its bytes again.
fn compiles(command: &Command) -> bool {
    let is_empty_count = matches!(command.spec.tail, Tail::Counted { .. }) && command.tail.is_empty();
    command.out_of_range().is_none() && !is_empty_count && command.tail.len() <= crate::limits::STRING_BYTES
}

/// A help line without its details.
fn summary(help: &str) -> &str {
    help.split([';', ':']).next().unwrap_or(help)
}
