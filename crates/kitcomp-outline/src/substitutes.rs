//! Families whose characters have the same widths, so that one can stand in for another.

/// Families in the order that they are tried, and a free one of them to install.
const GROUPS: &[(&[&str], &str)] = &[
    (
        &["Arial", "Liberation Sans", "Arimo", "Helvetica", "Nimbus Sans", "TeX Gyre Heros"],
        "Liberation Sans (the package fonts-liberation)",
    ),
    (
        &["Arial Narrow", "Liberation Sans Narrow", "Helvetica Narrow", "Nimbus Sans Narrow"],
        "Liberation Sans Narrow (the package fonts-liberation-sans-narrow)",
    ),
    (
        &["Times New Roman", "Liberation Serif", "Tinos", "Times", "Nimbus Roman", "TeX Gyre Termes"],
        "Liberation Serif (the package fonts-liberation)",
    ),
    (
        &["Courier New", "Liberation Mono", "Cousine", "Courier", "Nimbus Mono PS", "TeX Gyre Cursor"],
        "Liberation Mono (the package fonts-liberation)",
    ),
    (&["Calibri", "Carlito"], "Carlito (the package fonts-crosextra-carlito)"),
    (&["Cambria", "Caladea"], "Caladea (the package fonts-crosextra-caladea)"),
    (&["Georgia", "Gelasio"], "Gelasio"),
    (&["Segoe UI", "Selawik"], "Selawik"),
    (&["Comic Sans MS", "Comic Relief"], "Comic Relief"),
    (&["Century Gothic", "URW Gothic"], "URW Gothic (the package fonts-urw-base35)"),
    (&["Book Antiqua", "Palatino", "P052"], "P052 (the package fonts-urw-base35)"),
    (&["Bitstream Vera Sans", "DejaVu Sans"], "DejaVu Sans (the package fonts-dejavu)"),
    (&["Bitstream Vera Sans Mono", "DejaVu Sans Mono"], "DejaVu Sans Mono (the package fonts-dejavu)"),
    (&["Bitstream Vera Serif", "DejaVu Serif"], "DejaVu Serif (the package fonts-dejavu)"),
];

/// A name without what people vary: case, spaces and hyphens.
pub(crate) fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Old programs for Windows list a family once for each script, as `Arial CE` or `Arial Cyr`.
pub(crate) fn without_script(family: &str) -> &str {
    let is_script =
        |word: &str| ["CE", "Cyr", "Greek", "Tur", "Baltic"].iter().any(|known| known.eq_ignore_ascii_case(word));
    family.rsplit_once(' ').filter(|(_, last)| is_script(last)).map_or(family, |(name, _)| name)
}

fn group(family: &str) -> Option<&'static (&'static [&'static str], &'static str)> {
    let family = plain(without_script(family));
    GROUPS.iter().find(|(members, _)| members.iter().any(|member| plain(member) == family))
}

/// The families with the widths of `family`.
pub(crate) fn like(family: &str) -> &'static [&'static str] {
    group(family).map_or(&[], |(members, _)| members)
}

/// How many ems the ink of all ASCII spans, where that is known from the vendor's output. A stand-in's
/// ink may be lower, and filling the same height with it would make its text wider.
pub(crate) fn ascii_span(family: &str) -> Option<f32> {
    (plain(without_script(family)) == "arial").then_some(1.0)
}

pub(crate) fn free_one(family: &str) -> Option<&'static str> {
    group(family).map(|&(_, free)| free)
}
