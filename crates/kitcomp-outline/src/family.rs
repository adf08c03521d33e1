//! Finding a family by its name.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use fontdb::{Database, FaceInfo, Source, Stretch};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use crate::substitutes::{self, plain};
use crate::{FindError, Outline, Style};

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
    let nearby = fonts_in(folders);
    search(family, |name| best_face(&nearby, name, style).or_else(|| best_face(&INSTALLED, name, style)), style)
}

/// As [`find`], without the system's fonts.
pub fn find_in(family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
    let nearby = fonts_in(folders);
    search(family, |name| best_face(&nearby, name, style), style)
}

/// A file, and which of its faces.
type Place = (PathBuf, u32);

fn search(family: &str, look_for: impl Fn(&str) -> Option<Place>, style: Style) -> Result<Found, FindError> {
    let own = [family, substitutes::without_script(family)].map(|name| (name, None));
    let others = substitutes::like(family).iter().map(|&name| (name, Some(name.to_owned())));
    let found = own.into_iter().chain(others).find_map(|(name, substitute)| Some((look_for(name)?, substitute)));
    let ((path, index), substitute) = found.ok_or_else(|| FindError::not_found(family))?;
    let unusable = |cause: String| FindError::Unusable { path: path.display().to_string(), cause };
    let file = fs::read(&path).map_err(|error| unusable(error.to_string()))?;
    let outline = Outline::read_face(file, index).map_err(|error| unusable(error.to_string()))?.styled(style);
    let outline = outline.spanning(substitute.as_ref().and(substitutes::ascii_span(family)));
    Ok(Found { outline, path, substitute })
}

/// It goes no deeper, as a source may lie at the top of a whole disk.
fn fonts_in(folders: &[PathBuf]) -> Database {
    let entries = |folder: &Path| {
        let listing = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        listing.into_iter().flatten().flatten().map(|entry| folder.join(entry.file_name())).collect::<Vec<_>>()
    };
    let is_subfolder = |path: &Path| path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("fonts"));
    let is_font = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        ["ttf", "otf", "ttc", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known)) && path.is_file()
    };
    let beside = folders.iter().flat_map(|folder| entries(folder));
    let mut fonts = Database::new();
    for path in beside.flat_map(|path| if is_subfolder(&path) { entries(&path) } else { vec![path] }).filter(is_font) {
        // A file that cannot be read cannot be told to be the wanted one.
        let _ = fonts.load_font_file(path);
    }
    fonts
}

fn best_face(fonts: &Database, family: &str, style: Style) -> Option<Place> {
    let family = plain(family);
    let ranked = fonts.faces().filter_map(|face| {
        let Source::File(path) = &face.source else { return None };
        let distance = (
            name_rank(fonts, face, &family)?,
            face.stretch.to_number().abs_diff(Stretch::Normal.to_number()),
            // An upright face can be slanted and a light one thickened, but not the reverse.
            !style.italic && face.style != fontdb::Style::Normal,
            face.weight.0.abs_diff(style.weight()),
            style.italic && face.style == fontdb::Style::Normal,
        );
        Some((distance, path, face.index))
    });
    ranked.min().map(|(_, path, index)| (path.clone(), index))
}

/// Which of a face's names is `family`. Windows lists the first, so that `Arial Narrow` is a family there.
fn name_rank(fonts: &Database, face: &FaceInfo, family: &str) -> Option<usize> {
    const NAMES: [StringId; 3] = [StringId::FAMILY_NAME, StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FULL_NAME];
    // This spares opening every installed font again.
    face.families.iter().find(|(name, _)| family.starts_with(&plain(name)))?;
    fonts.with_face_data(face.id, |file, index| {
        let font = FontRef::from_index(file, index).ok()?;
        NAMES.iter().position(|&id| font.localized_strings(id).any(|name| plain(&name.to_string()) == family))
    })?
}
