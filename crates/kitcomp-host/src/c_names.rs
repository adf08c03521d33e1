//! The names in a driver's C code.

use std::collections::BTreeMap;

use kitcomp_eeprom::Names;
use kitcomp_export::{Prefix, c_header};

/// Names that every driver, or the header of `--emit c`, has another use for.
const ALWAYS_RESERVED: [&str; 3] = ["IMPLEMENTATION", "PIXELS_X", "PIXELS_Y"];

/// Fills in the placeholders. `prefix_` and `PREFIX_` start a public name. `inner_` starts a private one, which
/// also gets `kitcomp_` in front, so that an application may use any other name with the header's prefix.
pub(crate) fn named(code: &str, prefix: &Prefix) -> String {
    // The text is cut up first, because the prefix itself may hold a placeholder.
    let upper = |code: &str| code.replace("PREFIX_", &format!("{}_", prefix.upper()));
    let public = |code: &str| code.split("prefix_").map(upper).collect::<Vec<_>>().join(&format!("{prefix}_"));
    code.split("inner_").map(public).collect::<Vec<_>>().join(&format!("kitcomp_{prefix}_"))
}

/// A `#define` for each constant by its own name, and for those that number something as `--emit c` spells them too.
/// A constant whose name is `reserved` or taken gets `CONSTANT_` in front.
pub(crate) fn constants(names: &Names, upper: &str, reserved: &[&str]) -> String {
    let slots = c_header::c_names(names).into_iter();
    let mut defined: BTreeMap<String, Option<i32>> =
        slots.map(|(slot, name)| (name.to_ascii_uppercase(), slot.number().map(i32::from))).collect();
    let mut own: BTreeMap<String, Option<i32>> = BTreeMap::new();
    for (name, value) in &names.constants {
        let mut spelled = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_ascii_uppercase();
        let is_reserved = ALWAYS_RESERVED.iter().chain(reserved).any(|&word| word == spelled);
        if is_reserved || defined.get(&spelled).is_some_and(|&known| known != Some(*value)) {
            spelled.insert_str(0, "CONSTANT_");
        }
        // Two names that C would spell alike name nothing.
        own.entry(spelled).and_modify(|known| *known = known.filter(|known| known == value)).or_insert(Some(*value));
    }
    own.retain(|name, _| !defined.contains_key(name));
    defined.extend(own);
    let lines = defined.into_iter().filter_map(|(name, value)| match value? {
        value @ 0.. => Some(format!("#define {upper}_{name} {value}\n")),
        value => Some(format!("#define {upper}_{name} ({value})\n")),
    });
    let lines: String = lines.collect();
    if lines.is_empty() { lines } else { lines + "\n" }
}
