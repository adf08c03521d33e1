//! The outputs that carry a checksum of their own, and so show that kitcomp wrote them and nobody changed them.

use kitcomp_device::Family;
use kitcomp_eeprom::Image;
use kitcomp_export::{c_header, intel_hex};

use super::record::{Checksum, with_unix_line_ends};

/// Starts the comment that ends a man page.
const MAN_SIGNATURE: &str = ".\\\" Made by kitcomp, checksum ";

pub(super) fn is_ours(file: &[u8]) -> bool {
    let is_our_text = |text: &str| is_kit_hex(text) || c_header::is_unedited(text) || is_man_page(text);
    kit_image(file).is_some_and(|image| image.to_bin() == file)
        || with_unix_line_ends(file).is_some_and(|text| is_our_text(&text))
}

/// Only the KIT's format is our own. An eDIP image of ours is the same as the vendor's, byte for byte.
fn kit_image(file: &[u8]) -> Option<Image> {
    Image::read(file).ok().filter(|image| image.program.model.family == Family::Kit)
}

fn is_kit_hex(text: &str) -> bool {
    let image = intel_hex::decode(text.as_bytes()).ok().and_then(|bytes| kit_image(&bytes));
    image.is_some_and(|image| intel_hex::encode(&image.to_bin()) == text)
}

/// Ends a man page with its checksum, since the system's folder of man pages is no place for a record.
pub(crate) fn signed_man_page(page: &str) -> String {
    format!("{page}{MAN_SIGNATURE}{}\n", Checksum::of(page.as_bytes()))
}

fn is_man_page(text: &str) -> bool {
    /// The pages of version 0.1.0 have no checksum, and start like this.
    const UNSIGNED: [&str; 2] =
        [".ie \\n(.g .ds Aq \\(aq\n.el .ds Aq '\n.TH kitcomp", ".ie \\n(.g .ds Aq \\(aq\n.el .ds Aq '\n.TH bmp2bl"];
    match text.rsplit_once(MAN_SIGNATURE) {
        Some((page, _)) => signed_man_page(page) == text,
        None => UNSIGNED.iter().any(|start| text.starts_with(start)),
    }
}
