//! Finding a family by its name.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use fontdb::{Database, FaceInfo, Source, Stretch};
use skrifa::FontRef;
use skrifa::string::StringId;

use crate::substitutes::{self, plain};
use crate::{FindError, Outline, Style, variation};

static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    pub outline: Outline,
    pub path: PathBuf,
    /// The family of the same metrics that was taken because the wanted one is missing.
    pub substitute: Option<String>,
}

/// Looks in `folders` and their subfolder `fonts`, and then among the system's fonts. Failing that, it
/// looks for a family of the same metrics.
pub fn find(family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
    search(family, style, [&fonts_in(folders)].into_iter().chain(std::iter::once_with(|| &*INSTALLED)))
}

/// As [`find`], without the system's fonts.
pub fn find_in(family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
    search(family, style, [&fonts_in(folders)].into_iter())
}

/// Where a face is.
struct FaceInFile {
    path: PathBuf,
    index: u32,
    named_style: Option<usize>,
}

/// `libraries` are searched in their order. The system's fonts are slow to list, so they are only listed if needed.
fn search<'a>(
    family: &str,
    style: Style,
    libraries: impl Iterator<Item = &'a Database> + Clone,
) -> Result<Found, FindError> {
    let look_for = |name| libraries.clone().find_map(|fonts| best_face(fonts, name, style));
    let own = [family, substitutes::without_script(family)].map(|name| (name, None));
    let others = substitutes::like(family).iter().map(|&name| (name, Some(name.to_owned())));
    let found = own.into_iter().chain(others).find_map(|(name, substitute)| Some((look_for(name)?, substitute)));
    let (FaceInFile { path, index, named_style }, substitute) = found.ok_or_else(|| not_found(family, libraries))?;
    let unusable = |cause: String| FindError::Unusable { path: path.display().to_string(), cause };
    let file = fs::read(&path).map_err(|error| unusable(error.to_string()))?;
    let outline = Outline::read_face(file, index).map_err(|error| unusable(error.to_string()))?.styled(style);
    let outline =
        outline.in_named_style(named_style).spanning(substitute.as_ref().and(substitutes::ascii_span(family)));
    Ok(Found { outline, path, substitute })
}

/// If the name starts like that of a variable font, the advice lists that font's styles.
fn not_found<'a>(family: &str, libraries: impl Iterator<Item = &'a Database>) -> FindError {
    let wanted = plain(family);
    let faces = libraries.flat_map(|fonts| fonts.faces().map(move |face| (fonts, face)));
    let mut styles = faces
        .filter_map(|(fonts, face)| with_similar_font(fonts, face, &wanted, |font| Some(variation::style_names(font))));
    match styles.find(|names| !names.is_empty()) {
        Some(names) => FindError::NotFound {
            family: family.to_owned(),
            advice: format!("there are these styles: {}", names.join(", ")),
        },
        None => FindError::not_found(family),
    }
}

/// The fonts in these folders and in their subfolder `fonts`. It goes no deeper, as a source may lie at the top of a
/// whole disk.
fn fonts_in(folders: &[PathBuf]) -> Database {
    let entries = |folder: &Path| {
        let listing = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        listing.into_iter().flatten().flatten().map(|entry| folder.join(entry.file_name())).collect::<Vec<_>>()
    };
    let is_subfolder = |path: &Path| path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("fonts"));
    let is_font = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        ["ttf", "otf", "ttc", "otc", "otb"].iter().any(|known| extension.eq_ignore_ascii_case(known)) && path.is_file()
    };
    let beside = folders.iter().flat_map(|folder| entries(folder));
    let mut fonts = Database::new();
    for path in beside.flat_map(|path| if is_subfolder(&path) { entries(&path) } else { vec![path] }).filter(is_font) {
        // A file that cannot be read cannot be told to be the wanted one.
        let _ = fonts.load_font_file(path);
    }
    fonts
}

fn best_face(fonts: &Database, family: &str, style: Style) -> Option<FaceInFile> {
    let family = plain(family);
    let ranked = fonts.faces().filter_map(|face| {
        let Source::File(path) = &face.source else { return None };
        let ((name_rank, named_style), weight) = with_similar_font(fonts, face, &family, |font| {
            Some((match_name(font, &family)?, variation::nearest_weight(font, style.weight())))
        })?;
        let distance = (
            name_rank,
            face.stretch.to_number().abs_diff(Stretch::Normal.to_number()),
            // An upright face can be slanted and a light one thickened, but not the reverse.
            !style.italic && face.style != fontdb::Style::Normal,
            weight.unwrap_or(face.weight.0).abs_diff(style.weight()),
            style.italic && face.style == fontdb::Style::Normal,
        );
        Some((distance, path, face.index, named_style))
    });
    ranked.min().map(|(_, path, index, named_style)| FaceInFile { path: path.clone(), index, named_style })
}

/// Opens a face only if `family` starts with the name of its family. This spares opening every installed font.
fn with_similar_font<T>(
    fonts: &Database,
    face: &FaceInfo,
    family: &str,
    read: impl Fn(&FontRef) -> Option<T>,
) -> Option<T> {
    face.families.iter().find(|(name, _)| family.starts_with(&plain(name)))?;
    fonts.with_face_data(face.id, |file, index| read(&FontRef::from_index(file, index).ok()?))?
}

/// How well `family` names a font, where 0 is best, and which of a variable font's named styles it means.
///
/// The name that Windows lists is best, so that `Arial Narrow` is a family of its own, as it is there.
fn match_name(font: &FontRef, family: &str) -> Option<(usize, Option<usize>)> {
    const NAMES: [StringId; 3] = [StringId::FAMILY_NAME, StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FULL_NAME];
    let rank = NAMES.iter().position(|&id| variation::names(font, id).any(|name| name == family));
    let named_style = variation::style_names(font).iter().position(|name| plain(name) == family);
    Some((rank.or(named_style.map(|_| NAMES.len()))?, named_style))
}
