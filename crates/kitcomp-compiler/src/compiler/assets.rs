//! Fonts and pictures.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use kitcomp_bitmap::{Bitmap, Builtin, Font, Picture, Shading};
use kitcomp_device::Family;
use kitcomp_eeprom::{Content, Item, Slot};
use kitcomp_syntax::{Directive, Expr, ExprKind, Line};
use rustc_hash::FxHashMap;

use super::{Compiler, Frame};
use crate::suggest::clip;
use crate::{Code, Diagnostic, FileId, Symbol, limits, nearest};

/// The largest side of a font on a KIT.
const KIT_FONT_SIDE: usize = 16;

#[derive(Default)]
pub(super) struct Assets {
    /// The last `PATH:`, and the file that it stands in.
    pub(super) search_path: Option<(FileId, PathBuf)>,
    pub(super) files_named: usize,
    bytes_read: u64,
    /// By the folders searched and the name as written, so that a picture is decoded and
    /// complained of once.
    pictures: FxHashMap<(Vec<PathBuf>, String), LoadedPicture>,
}

/// Where a picture was looked for, and the picture unless it was faulty.
type LoadedPicture = (PathBuf, Option<Rc<Bitmap>>);

/// Reads a `.fxt` or BDF file in any encoding. `code_of` gives the display's code for a character.
pub fn read_font(
    file: &[u8],
    code_of: impl Fn(char) -> Option<u8>,
) -> Result<Font, Box<dyn miette::Diagnostic + Send + Sync>> {
    Ok(Font::read(&kitcomp_syntax::narrow(file)?, code_of)?)
}

impl Compiler<'_> {
    /// A `Font:` or `Picture:` line.
    pub(super) fn stored_asset(&mut self, frame: &Frame, line: &Line, directive: Directive) {
        let Some(slot) = self.asset_slot(frame, line, directive) else {
            self.gaps.fonts |= directive == Directive::Font;
            self.gaps.pictures |= directive == Directive::Picture;
            return;
        };
        let claimed = self.claim(slot, frame.at(line.span));
        let content = match (slot, &line.operands[1..]) {
            (Slot::Picture(_), [file]) => {
                self.picture_file(frame, file).map(|bitmap| Content::Picture((*bitmap).clone()))
            }
            (Slot::Font(_), [range @ .., source]) if matches!(range.len(), 0 | 2) => {
                self.font(frame, range, source).map(Content::Font)
            }
            _ => self.wrong_count(frame, line, directive),
        };
        let pixels = match &content {
            Some(Content::Picture(bitmap)) => bitmap.pixels().len(),
            Some(Content::Font(font)) => font.glyphs().map(|(_, glyph)| glyph.pixels().len()).sum(),
            _ => 0,
        };
        if self.charge(frame.at(line.span), pixels / 8).is_some() && claimed {
            self.program.items.extend(content.map(|content| Item { slot, content }));
        }
    }

    fn asset_slot(&mut self, frame: &Frame, line: &Line, directive: Directive) -> Option<Slot> {
        let model = self.model();
        if model.eeprom.is_none() {
            let (what, help) = match directive {
                Directive::Font => ("font", "use its three fonts, and `#E` for characters of your own"),
                _ => ("picture", "draw it from the macro, as `#U x, y, <LOGO.BMP>`"),
            };
            let message = format!("the {model} has no EEPROM to store a {what} in");
            return self.fail(Code::NotOnModel.at(frame.at(line.head_span), message).help(help));
        }
        let number = &self.operands(frame, line, directive, 2..=4)?[0];
        if directive == Directive::Picture {
            return self
                .number_within(frame, number, "the picture's number", 0..=255)
                .map(|number| Slot::Picture(number as u8));
        }
        let last = if model.family == Family::Edip { 15 } else { 16 };
        self.number_within(frame, number, "the font's number", 1..=last).map(|number| Slot::Font(number as u8))
    }

    fn font(&mut self, frame: &Frame, range: &[Expr], source: &Expr) -> Option<Font> {
        let at = frame.at(source.span);
        let bounds: Vec<_> = range.iter().map(|code| self.byte(frame, code)).collect();
        let mut font = if source.kind == ExprKind::Name {
            self.builtin_font(frame, source)?
        } else {
            self.font_file(frame, source)?
        };
        if let [first, last] = bounds[..] {
            let (first, last, codes) = (first?, last?, font.codes());
            let Some(cut) = font.cut(first..=last) else {
                let help = format!("its codes run from {} to {}; name the lower one first", codes.start(), codes.end());
                return self
                    .fail(Code::BadFont.at(at, format!("the font has no glyph from {first} to {last}")).help(help));
            };
            font = cut;
        }
        if self.model().family == Family::Kit && font.max_width().max(font.height()) > KIT_FONT_SIDE {
            let (width, height, model) = (font.max_width(), font.height(), self.model());
            let message = format!(
                "the font is {width}x{height} pixels, but the {model} takes {KIT_FONT_SIDE}x{KIT_FONT_SIDE} at most"
            );
            return self.fail(Code::BadFont.at(at, message).help("use a smaller font, and zoom it with `#F`"));
        }
        Some(font)
    }

    fn builtin_font(&mut self, frame: &Frame, name: &Expr) -> Option<Font> {
        let written = frame.text(name.span);
        Builtin::find(written).map(|builtin| builtin.font().clone()).or_else(|| {
            let names = Builtin::ALL.map(Builtin::name);
            let diagnostic =
                Code::UndefinedName.at(frame.at(name.span), format!("there is no built-in font `{}`", clip(written)));
            let diagnostic = diagnostic.help(format!("use {}, or a file as <FONT.FXT>", names.join(", ")));
            self.fail(diagnostic.suggest(nearest(written, names)))
        })
    }

    fn font_file(&mut self, frame: &Frame, file: &Expr) -> Option<Font> {
        let (at, written) = (frame.at(file.span), self.file_name(frame, file)?);
        let path = self.locate(&self.search_folders(frame), written);
        self.record(at, false, || (Symbol::File(path.clone()), None));
        let bytes = self.read_asset(frame, file, &path)?;
        match read_font(&bytes, |c| self.code_of(c)) {
            Ok(font) => Some(font),
            Err(error) => self.fail(Diagnostic::about_file(Code::BadFont, at, &clip(written), &*error)),
        }
    }

    pub(super) fn picture_file(&mut self, frame: &Frame, file: &Expr) -> Option<Rc<Bitmap>> {
        let key = (self.search_folders(frame), self.file_name(frame, file)?.to_owned());
        let (path, bitmap) = self.assets.pictures.get(&key).cloned().unwrap_or_else(|| {
            let path = self.locate(&key.0, &key.1);
            let bitmap = self.decode_picture(frame, file, &path, &clip(&key.1)).map(Rc::new);
            self.assets.pictures.entry(key).or_insert((path, bitmap)).clone()
        });
        self.record(frame.at(file.span), false, || (Symbol::File(path), None));
        bitmap
    }

    fn decode_picture(&mut self, frame: &Frame, file: &Expr, path: &Path, name: &str) -> Option<Bitmap> {
        let at = frame.at(file.span);
        let picture = match Picture::read(&self.read_asset(frame, file, path)?, Shading::default()) {
            Ok(picture) => picture,
            Err(error) => {
                return self.fail(Diagnostic::about_file(Code::BadPicture, at, name, &error));
            }
        };
        if picture.reduced {
            let message = format!("{name} has more than two colours; what is darker than mid grey becomes dark");
            self.report(Code::ColoursReduced.at(at, message).help("save it in black and white to choose for yourself"));
        }
        self.charge(at, picture.bitmap.pixels().len() / 8)?;
        Some(picture.bitmap)
    }

    fn read_asset(&mut self, frame: &Frame, file: &Expr, path: &Path) -> Option<Vec<u8>> {
        let bytes = self.read_file(
            path,
            frame.at(file.span),
            limits::ASSET_BYTES - self.assets.bytes_read,
            limits::ASSET_BYTES,
        )?;
        self.assets.bytes_read += bytes.len() as u64;
        Some(bytes)
    }

    /// A file's own `PATH:` is the only place to look. An included file without one also looks
    /// where its includer does.
    fn search_folders(&self, frame: &Frame) -> Vec<PathBuf> {
        match &self.assets.search_path {
            Some((owner, path)) if *owner == frame.file => vec![path.clone()],
            Some((_, inherited)) => vec![inherited.clone(), self.folder_of(frame.file)],
            None => vec![self.folder_of(frame.file), self.folder_of(FileId::MAIN)],
        }
    }

    /// The first place where the file exists, or else the first place.
    fn locate(&mut self, folders: &[PathBuf], written: &str) -> PathBuf {
        let mut places: Vec<_> = folders.iter().map(|folder| self.locator.resolve(folder, written)).collect();
        places.swap_remove(places.iter().position(|path| self.files.exists(path)).unwrap_or(0))
    }
}
