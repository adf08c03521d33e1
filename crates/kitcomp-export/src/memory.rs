//! Where an image's bytes go. Each report accounts for all of them.

use std::fmt::Write;

use kitcomp_device::Family;
use kitcomp_eeprom::{Image, Names, Placement, Slot};

/// `KIT240-7, 120 of 16384 bytes used`
pub fn headline(image: &Image) -> String {
    let (model, used) = (image.program.model, image.used.len());
    match (image.capacity, model.eeprom) {
        (Some(capacity), Some(usual)) if usual.assumed && usual.value == capacity => {
            format!("{model}, {used} of {capacity} bytes used (the EEPROM's size is assumed)")
        }
        (Some(capacity), _) => format!("{model}, {used} of {capacity} bytes used"),
        (None, _) => format!("{model}, {used} bytes for the host to send"),
    }
}

pub fn by_kind(image: &Image) -> String {
    let mut places = image.placements.clone();
    places.sort_by_key(|place| place.slot);
    let mut text = String::new();
    let mut row =
        |name: &str, count: String, bytes: usize| text += &format!("  {name:<18}{count:>4}{bytes:>8} bytes\n");
    for kind in places.chunk_by(|a, b| a.slot.kind() == b.slot.kind()) {
        let owned = kind.iter().filter(|place| place.shared_with.is_none());
        row(&format!("{}s", kind[0].slot.kind()), kind.len().to_string(), owned.map(|place| place.len).sum());
    }
    if let Some(capacity) = image.capacity {
        row("overhead", String::new(), image.overhead());
        row("free", String::new(), capacity.saturating_sub(image.used.len()));
    }
    text
}

/// Each item with its address, then where each font came from, and the characters that were given a free code.
pub fn map(image: &Image, names: &Names) -> String {
    let mut text = String::from("  address   bytes  item\n");
    let mut row = |address: usize, len: usize, what: &str| {
        if len > 0 {
            let _ = writeln!(text, "    ${address:04X}{len:>8}  {what}");
        }
    };
    let used = image.used.len();
    let checksum = if image.program.model.family == Family::Edip { 2 } else { 0 };
    row(0, image.overhead().saturating_sub(checksum), "header and directory");
    for &Placement { slot, address, len, shared_with } in &image.placements {
        row(address, len, &(names.describe(slot) + &sharing("sharing the bytes of", shared_with, names)));
    }
    row(used - checksum, checksum, "checksum");
    row(used, image.capacity.unwrap_or(0).saturating_sub(used), "free");
    for (&font, origin) in &names.font_origins {
        let _ = writeln!(text, "  {} is from {origin}", names.describe(Slot::Font(font)));
    }
    for (&(font, code), character) in &names.characters {
        let _ = writeln!(text, "  `{character}` has code {code} in {}", names.describe(Slot::Font(font)));
    }
    text
}

pub(crate) fn sharing(words: &str, owner: Option<Slot>, names: &Names) -> String {
    owner.map(|owner| format!(", {words} {}", names.describe(owner))).unwrap_or_default()
}
