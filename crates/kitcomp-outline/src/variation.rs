//! Variable fonts: one file whose weight, width and slant are set by numbers, and which names some of the settings.

use skrifa::instance::Location;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, NamedInstance, Tag, attribute};

use crate::Style;
use crate::substitutes::plain;

const WEIGHT: Tag = Tag::new(b"wght");
const WIDTH: Tag = Tag::new(b"wdth");
const ITALIC: Tag = Tag::new(b"ital");
const SLANT: Tag = Tag::new(b"slnt");
const NORMAL_WIDTH: f32 = 100.0;
/// In degrees. A negative slant leans to the right.
const ITALIC_SLANT: f32 = -12.0;
const LIGHTEST_BOLD: f32 = 600.0;

/// The setting of a font's axes for a style, and what remains of the style that the font itself cannot give.
///
/// `named` is the index of one of its named styles. Without one the setting is Regular, whatever the file's default is.
pub(crate) fn setting(font: &FontRef, named: Option<usize>, style: Style) -> (Location, Style) {
    let (own, axes, instances) = (font.attributes(), font.axes(), font.named_instances());
    let is_regular = |instance: &NamedInstance| names(font, instance.subfamily_name_id()).any(|name| name == "regular");
    let mut values = vec![(WEIGHT, f32::from(Style::default().weight())), (WIDTH, NORMAL_WIDTH)];
    if let Some(instance) = named.and_then(|index| instances.get(index)).or_else(|| instances.iter().find(is_regular)) {
        values = axes.iter().map(|axis| axis.tag()).zip(instance.user_coords()).collect();
    }
    let is_bold_already = values.iter().any(|&(tag, value)| tag == WEIGHT && value >= LIGHTEST_BOLD);
    // Of two values for one axis, the later counts.
    values.extend((style.bold && !is_bold_already).then_some((WEIGHT, style.weight().into())));
    values.extend(style.italic.then_some([(ITALIC, 1.0), (SLANT, ITALIC_SLANT)]).into_iter().flatten());

    let heaviest = axes.get_by_tag(WEIGHT).map_or(own.weight.value(), |axis| axis.max_value());
    let can_lean = own.style != attribute::Style::Normal
        || axes.get_by_tag(ITALIC).is_some_and(|axis| axis.max_value() >= 1.0)
        || axes.get_by_tag(SLANT).is_some_and(|axis| axis.min_value() < 0.0);
    (axes.location(values), Style { bold: style.bold && heaviest < LIGHTEST_BOLD, italic: style.italic && !can_lean })
}

/// The weight nearest to `wanted` that the font can be set to, if it has a choice.
pub(crate) fn nearest_weight(font: &FontRef, wanted: u16) -> Option<u16> {
    font.axes().get_by_tag(WEIGHT).map(|axis| f32::from(wanted).max(axis.min_value()).min(axis.max_value()) as u16)
}

/// Its named styles in their order, each with its family's name before it, as in `Inter Semi Bold`.
pub(crate) fn style_names(font: &FontRef) -> Vec<String> {
    let name = |id| font.localized_strings(id).english_or_first().map(|name| name.to_string());
    let family = name(StringId::TYPOGRAPHIC_FAMILY_NAME).or_else(|| name(StringId::FAMILY_NAME)).unwrap_or_default();
    let full_name =
        |instance: NamedInstance| format!("{family} {}", name(instance.subfamily_name_id()).unwrap_or_default());
    font.named_instances().iter().map(full_name).collect()
}

/// One of a font's names in each of its languages, made [`plain`].
pub(crate) fn names(font: &FontRef, id: StringId) -> impl Iterator<Item = String> {
    font.localized_strings(id).map(|name| plain(&name.to_string()))
}
