//! Macros and pictures as C arrays.

use std::collections::HashMap;
use std::fmt::Write;

use kitcomp_device::Model;
use kitcomp_eeprom::{Content, Image, Names, Slot};

use crate::Prefix;

/// The first line of a header.
pub const BANNER: &str = "/* Made by kitcomp. Edit the source, not this file. */\n";

/// A C99 header of byte arrays. Of a source's text only letters and digits go into it, so there is
/// nothing to escape.
pub struct Header {
    prefix: Prefix,
    body: String,
}

impl Header {
    pub fn new(prefix: Prefix) -> Self {
        Self { prefix, body: String::new() }
    }

    /// C has no empty arrays, so none is written for no bytes.
    pub fn array(&mut self, name: &str, comment: &str, bytes: &[u8]) {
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
            self.body += "   ";
            for byte in row {
                let _ = write!(self.body, " 0x{byte:02X},");
            }
            self.body += "\n";
        }
        self.body += "};\n";
    }

    /// `width` and `height` are those of the screen or the picture.
    pub fn finish(self, width: usize, height: usize) -> String {
        let (upper, arrays) = (self.prefix.upper(), self.body);
        let body = format!(
            "#ifndef KITCOMP_MAYBE_UNUSED\n#ifdef __GNUC__\n#define KITCOMP_MAYBE_UNUSED __attribute__((unused))\n\
             #else\n#define KITCOMP_MAYBE_UNUSED\n#endif\n#endif\n\n\
             enum {{ {upper}_PIXELS_X = {width}, {upper}_PIXELS_Y = {height} }};\n{arrays}"
        );
        format!("{BANNER}{}", self.prefix.guarded("H", &body))
    }

    /// Gives a slot's number a name, and its array, if it has one, a second name.
    fn name(&mut self, slot: Slot, name: &str, has_array: bool) {
        let (prefix, Some(number)) = (&self.prefix, slot.number()) else { return };
        let constant = format!("{prefix}_{name}").to_ascii_uppercase();
        let _ = writeln!(self.body, "{}#define {constant} {number}", if has_array { "" } else { "\n" });
        if has_array {
            let _ = writeln!(self.body, "#define {prefix}_{name} {prefix}_{}", slot.identifier());
        }
    }
}

/// Each macro and picture of an image, for a host that sends them itself.
pub fn of_image(image: &Image, names: &Names, prefix: Prefix) -> String {
    let (mut header, model) = (Header::new(prefix), image.program.model);
    let (packing, c_names) = (model.packing.value, c_names(names));
    for item in image.program.first_items() {
        let (comment, bytes) = match &item.content {
            Content::Macro(bytes) => (format!("{}, for the {model}", item.slot), bytes.clone()),
            Content::Picture(bitmap) => (
                format!("{}: width, height, then {}", item.slot, packing.name()),
                packing.encode(bitmap).unwrap_or_default(),
            ),
            // No published command sends a font.
            Content::Font(_) => Default::default(),
        };
        header.array(&item.slot.identifier(), &comment, &bytes);
        if let Some(name) = c_names.get(&item.slot) {
            header.name(item.slot, name, !bytes.is_empty());
        }
        if let Slot::Picture(number) = item.slot
            && let Some(pressed) = image.program.pressed_picture(number).and_then(|picture| packing.encode(picture))
        {
            header.array(&format!("{}_pressed", item.slot.identifier()), &format!("{}, pressed", item.slot), &pressed);
        }
    }
    header.finish(model.width.into(), model.height.into())
}

/// Whether a header is just as kitcomp wrote it: a banner, and then only parts whose guards have the right checksum.
pub fn is_unedited(header: &str) -> bool {
    let Some(prefix) = Prefix::named_in(header) else { return false };
    let upper = prefix.upper();
    let driver_banner = |model: &Model| {
        format!(
            "/* Plays macros on a {model} whose EEPROM is not burned. Made by kitcomp; edit the source, not this file.\n   \
             In one of the files that include this, define {upper}_IMPLEMENTATION first. Call the functions from one\n   \
             thread, or with interrupts that would call them held off. */\n"
        )
    };
    let mut banners = Model::all().iter().map(driver_banner).chain([BANNER.to_owned()]);
    let Some(parts) = banners.find_map(|banner| header.strip_prefix(&banner)) else { return false };
    let is_driver = |(interface, code): (&str, &str)| {
        prefix.guard_matches(interface) && code.strip_suffix("#endif\n").is_some_and(|code| prefix.guard_matches(code))
    };
    prefix.guard_matches(parts)
        || parts.split_once(&format!("\n#ifdef {upper}_IMPLEMENTATION\n")).is_some_and(is_driver)
}

/// Such as `macro_alarm_page`. A constant that was set again may have numbered several slots, and then names none.
pub fn c_names(names: &Names) -> HashMap<Slot, String> {
    let mut slots_by_name: HashMap<String, Vec<Slot>> = HashMap::new();
    for (&slot, name) in &names.slots {
        let name = name.replace(" + ", "_plus_");
        let spelled = format!("{}_{name}", slot.kind()).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        slots_by_name.entry(spelled.to_ascii_lowercase()).or_default().push(slot);
    }
    slots_by_name.into_iter().filter(|(_, slots)| slots.len() == 1).map(|(name, slots)| (slots[0], name)).collect()
}
