//! The outputs whose content shows that kitcomp wrote them, and that nobody has changed them since.

use kitcomp_device::Family;
use kitcomp_eeprom::Image;
use kitcomp_export::{c_header, intel_hex};
use kitcomp_screen::Indexed;

use super::record::{Checksum, with_unix_line_ends};

pub(super) fn is_ours(file: &[u8]) -> bool {
    let is_our_text = |text: &str| {
        is_kit_hex(text)
            || c_header::is_unedited(text)
            || [Page::Man, Page::Gallery].iter().any(|page| page.is_unedited(text))
    };
    kit_image(file).is_some_and(|image| image.to_bin() == file)
        || Indexed::is_own_png(file)
        || with_unix_line_ends(file).is_some_and(|text| is_our_text(&text))
}

/// Whether an output that was just made would not be recognised later. Each PNG would, and checking one takes time.
pub(super) fn needs_record(output: &[u8]) -> bool {
    !output.starts_with(b"\x89PNG") && !is_ours(output)
}

/// Only the KIT's format is our own. An eDIP image of ours is the same as the vendor's, byte for byte.
fn kit_image(file: &[u8]) -> Option<Image> {
    Image::read(file).ok().filter(|image| image.program.model.family == Family::Kit)
}

fn is_kit_hex(text: &str) -> bool {
    let image = intel_hex::decode(text.as_bytes()).ok().and_then(|bytes| kit_image(&bytes));
    image.is_some_and(|image| intel_hex::encode(&image.to_bin()) == text)
}

/// The texts that end in a comment with their checksum, since their folders are no place for a record.
#[derive(Clone, Copy)]
pub(crate) enum Page {
    Man,
    Gallery,
}

impl Page {
    const SIGNATURE: &str = "Made by kitcomp, checksum";

    pub(crate) fn signed(self, text: &str) -> String {
        let (start, end) = self.comment();
        format!("{text}{start}{} {}{end}\n", Self::SIGNATURE, Checksum::of(text.as_bytes()))
    }

    fn comment(self) -> (&'static str, &'static str) {
        match self {
            Self::Man => (r#".\" "#, ""),
            Self::Gallery => ("<!-- ", " -->"),
        }
    }

    fn is_unedited(self, text: &str) -> bool {
        let signature = format!("{}{}", self.comment().0, Self::SIGNATURE);
        text.rsplit_once(&signature).is_some_and(|(unsigned, _)| self.signed(unsigned) == text)
    }
}
