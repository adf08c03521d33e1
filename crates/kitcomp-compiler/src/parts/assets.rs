//! Font and picture files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitcomp_bitmap::{Bitmap, Font, FontError, Picture, Shading, Typeface};
use kitcomp_outline::{Outline, is_outline};
use rustc_hash::FxHashMap;

use super::loader::{FileName, Loader};
use crate::report::Report;
use crate::suggest::clip;
use crate::{Code, Diagnostic, Symbol};

#[derive(Default)]
pub(crate) struct Assets {
    /// The key is the search folders and the name as written. So each picture is decoded, and warned about, only once.
    pictures: FxHashMap<(Vec<PathBuf>, String), LoadedPicture>,
    /// An outline font can be large and is often stored at several heights, so it is read once.
    outlines: FxHashMap<PathBuf, Outline>,
}

pub(crate) enum FontFile {
    Pixels(Typeface),
    Outline(Outline),
}

impl FontFile {
    fn read(file: Vec<u8>) -> Result<Self, Box<dyn miette::Diagnostic + Send + Sync>> {
        if let Some(foreign) = FontError::of_foreign(&file) {
            return Err(foreign.into());
        }
        Ok(if is_outline(&file) {
            Self::Outline(Outline::read(file)?)
        } else {
            Self::Pixels(Typeface::read(&kitcomp_syntax::narrow(&file)?)?)
        })
    }
}

/// Where a picture was looked for, and the picture unless it was faulty.
type LoadedPicture = (PathBuf, Option<Arc<Bitmap>>);

/// Reads a `.fxt` or BDF file in any encoding. `code_of` gives the display's code for a character.
pub fn read_font(
    file: &[u8],
    code_of: impl Fn(char) -> Option<u8>,
) -> Result<Font, Box<dyn miette::Diagnostic + Send + Sync>> {
    Ok(Font::read(&kitcomp_syntax::narrow(file)?, code_of)?)
}

impl Assets {
    pub(crate) fn picture(&mut self, report: &mut Report, loader: &mut Loader, name: FileName) -> Option<Arc<Bitmap>> {
        let key = (loader.search_folders(name.at.file), name.written.to_owned());
        let (path, bitmap) = self.pictures.entry(key).or_insert_with(|| {
            let path = loader.locate(name);
            let bitmap = decode_picture(report, loader, name, &path).map(Arc::new);
            (path, bitmap)
        });
        report.record(name.at, false, || (Symbol::File(path.clone()), None));
        bitmap.clone()
    }

    pub(crate) fn font(&mut self, report: &mut Report, loader: &mut Loader, name: FileName) -> Option<FontFile> {
        let (path, at) = (loader.locate(name), name.at);
        report.record(at, false, || (Symbol::File(path.clone()), None));
        if let Some(outline) = self.outlines.get(&path) {
            return Some(FontFile::Outline(outline.clone()));
        }
        let name = clip(name.written);
        let font = match FontFile::read(loader.read_asset(report, &path, at, Code::BadFont)?) {
            Ok(font) => font,
            Err(error) => return report.fail(Diagnostic::about_file(Code::BadFont, at, &name, &*error)),
        };
        match &font {
            FontFile::Outline(outline) => drop(self.outlines.insert(path, outline.clone())),
            FontFile::Pixels(typeface) => {
                if let Some(charset) = typeface.unknown_charset().map(clip) {
                    let message = format!(
                        "the character set of {name}, `{charset}`, is unknown; its codes are taken as they are"
                    );
                    let help = "see which glyph has which code with `kitcomp font`, and list those in a `CodeTable:`";
                    report.add(Code::UnknownCharacterSet.at(at, message).help(help));
                }
            }
        }
        Some(font)
    }
}

fn decode_picture(report: &mut Report, loader: &mut Loader, name: FileName, path: &Path) -> Option<Bitmap> {
    let (at, name) = (name.at, clip(name.written));
    let (picture, blank) =
        match Picture::read_noting(&loader.read_asset(report, path, at, Code::BadPicture)?, Shading::default()) {
            Ok(read) => read,
            Err(error) => return report.fail(Diagnostic::about_file(Code::BadPicture, at, &name, &error)),
        };
    if let Some(blank) = blank {
        report.add(Code::BlankPicture.at(at, format!("{name} {blank}")).help(blank.help()));
    } else if picture.reduced {
        let message = format!("{name} has more than two colours, so each pixel is made either dark or light");
        report.add(Code::ColoursReduced.at(at, message).help("save it in black and white to choose for yourself"));
    }
    report.charge(at, picture.bitmap.pixels().len() / 8)?;
    Some(picture.bitmap)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Location, MemoryFiles};

    #[test]
    fn a_picture_is_read_once_however_often_it_is_named() {
        let dot = Bitmap::from_fn(2, 1, |x, _| x == 0);
        let files = MemoryFiles::default().with("a.kmc", "").with("dot.bmp", dot.to_bmp());
        let (mut assets, mut loader, mut report) = (Assets::default(), Loader::new(&files, None), Report::default());
        loader.open_main(&mut report, Path::new("a.kmc"));
        let mut load = |written| assets.picture(&mut report, &mut loader, FileName { written, at: Location::start() });
        assert_eq!(
            ["DOT.BMP", "DOT.BMP", "lost.bmp"].map(&mut load),
            [Some(dot.clone().into()), Some(dot.into()), None]
        );
        assert_eq!(loader.finish().1, ["a.kmc", "dot.bmp", "lost.bmp"].map(PathBuf::from));
    }
}
