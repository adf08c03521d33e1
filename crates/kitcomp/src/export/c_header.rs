use std::fmt::Write;
use std::path::Path;

use kitcomp_eeprom::{Content, Image};

/// A C99 header of byte arrays. Nothing from a source's text goes into it, and of a file's name
/// only letters and digits, so there is nothing to escape.
pub(crate) struct Header {
    prefix: String,
    body: String,
}

impl Header {
    /// All names start with that of `file`.
    pub(crate) fn named_after(file: &Path) -> Self {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let words: Vec<_> = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let needs_letter = words.first().is_none_or(|first| first.starts_with(|c: char| c.is_ascii_digit()));
        Self {
            prefix: needs_letter.then_some("lcd").into_iter().chain(words).collect::<Vec<_>>().join("_"),
            body: String::new(),
        }
    }

    /// C has no empty arrays, so none is written for no bytes.
    pub(crate) fn array(&mut self, name: &str, comment: &str, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let _ = writeln!(
            self.body,
            "\n/* {comment} */\nstatic const unsigned char {}_{name}[{}] KITCOMP_MAYBE_UNUSED = {{",
            self.prefix,
            bytes.len()
        );
        for row in bytes.chunks(12) {
            let _ = writeln!(self.body, "   {}", row.iter().map(|byte| format!(" 0x{byte:02X},")).collect::<String>());
        }
        self.body += "};\n";
    }

    pub(crate) fn finish(self, width: usize, height: usize) -> String {
        let (upper, body) = (self.prefix.to_ascii_uppercase(), self.body);
        format!(
            "/* Made by kitcomp. Edit the source, not this file. */\n\
             #ifndef KITCOMP_{upper}_H\n#define KITCOMP_{upper}_H\n\n\
             #ifndef KITCOMP_MAYBE_UNUSED\n#ifdef __GNUC__\n#define KITCOMP_MAYBE_UNUSED __attribute__((unused))\n\
             #else\n#define KITCOMP_MAYBE_UNUSED\n#endif\n#endif\n\n\
             enum {{ {upper}_PIXELS_X = {width}, {upper}_PIXELS_Y = {height} }};\n{body}\n#endif\n"
        )
    }
}

/// Each macro and picture of an image, for a host that sends them itself.
pub(crate) fn of_image(image: &Image, source: &Path) -> String {
    let (mut header, model) = (Header::named_after(source), image.program.model);
    for item in &image.program.items {
        let (name, packing) = (item.slot.identifier(), model.packing.value);
        match &item.content {
            Content::Macro(bytes) => header.array(&name, &format!("{}, for the {model}", item.slot), bytes),
            Content::Picture(bitmap) => {
                let comment = format!("{}: width, height, then {}", item.slot, packing.name());
                header.array(&name, &comment, &packing.encode(bitmap).unwrap_or_default());
            }
            // No published command sends a font.
            Content::Font(_) => {}
        }
    }
    header.finish(model.width.into(), model.height.into())
}
