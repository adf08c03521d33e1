//! A `WinFont:` line names a family, not a file. So a placeholder for the font's file would go unnoticed.

use std::path::{Path, PathBuf};

use kitcomp_outline::FindError;

use crate::{Code, Diagnostic, Files, Location, Placeholder};

/// Pointers and links are far smaller, and real fonts are larger, so that those need not be read.
const MAX_SIZE: u64 = 4096;

/// The error for a family that was not found, with the likely cause if a placeholder lies in `folders`.
pub(super) fn not_found(files: &dyn Files, folders: &[PathBuf], error: &FindError, at: Location) -> Diagnostic {
    match placeholders(files, folders).into_iter().next() {
        Some((path, kind)) => Diagnostic::from_error(
            Code::BadFont,
            at,
            format!("{error}; it may be in {}, but {kind}", path.display()),
            &kind,
        ),
        None => Diagnostic::from_error(Code::BadFont, at, error.to_string(), error),
    }
}

/// A warning if the font at `used` was taken, although a placeholder in `folders` is named after the family.
pub(super) fn passed_over(
    files: &dyn Files,
    folders: &[PathBuf],
    family: &str,
    used: &Path,
    at: Location,
) -> Option<Diagnostic> {
    let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let is_named =
        |path: &Path| letters(&path.file_name().unwrap_or_default().to_string_lossy()).starts_with(&letters(family));
    let (path, kind) = placeholders(files, folders).into_iter().find(|(path, _)| is_named(path))?;
    let message = format!("{} is used in place of {}: {kind}", used.display(), path.display());
    Some(Diagnostic::from_error(Code::SubstituteFont, at, message, &kind))
}

/// Those with a font's extension, in `folders` and their subfolder `fonts`.
fn placeholders(files: &dyn Files, folders: &[PathBuf]) -> Vec<(PathBuf, Placeholder)> {
    let entries = |folder: &Path| files.list(folder).into_iter().map(|name| folder.join(name)).collect::<Vec<_>>();
    let is_subfolder = |path: &Path| path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("fonts"));
    let beside = folders.iter().flat_map(|folder| entries(folder));
    let mut paths: Vec<_> =
        beside.flat_map(|path| if is_subfolder(&path) { entries(&path) } else { vec![path] }).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|own| ["ttf", "otf", "ttc", "otc"].iter().any(|known| own.eq_ignore_ascii_case(known)))
    });
    paths.sort();
    let placeholder =
        |path: PathBuf| Placeholder::of(&path, &files.read(&path, MAX_SIZE).ok()?).map(|kind| (path, kind));
    // macOS leaves its extra data beside a font, not in place of it.
    paths.into_iter().filter_map(placeholder).filter(|(_, kind)| *kind != Placeholder::MacMetadata).collect()
}
