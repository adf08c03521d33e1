mod unicode;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use kitcomp_bitmap::{Builtin, EdipFont, Font, FontError, Typeface};
use kitcomp_device::Model;
use kitcomp_outline::{Flaw, Outline, Style};
use kitcomp_syntax::CodePage;
use miette::Diagnostic;

use crate::failure::{Failure, Outcome};
use crate::picture::PictureArgs;
use crate::source::parse_model;
use crate::{disk, terminal};

const DEFAULT_HEIGHT: u8 = 16;
/// Fonts for East Asia are this large.
const MAX_FILE: u64 = 64 << 20;

#[derive(Args)]
#[command(mut_arg("output", |output| output.value_parser(parse_output).help(
    "Write the font as .fxt, or its specimen as .png, .bmp or .gif; `-` is a PNG on standard output \
     [default: draw in the terminal]"
)))]
pub(crate) struct Specimen {
    #[arg(help = format!("A .fxt, BDF, TrueType or OpenType file, a family's name, or one of {}", own_names()))]
    font: PathBuf,
    /// The model whose codes the characters of a BDF or outline font get
    #[arg(long, value_parser = parse_model, default_value = Model::DEFAULT.name)]
    model: &'static Model,
    /// Give them the codes of this code page instead, such as CP437 or CP1251
    #[arg(long, value_name = "PAGE", value_parser = parse_code_page)]
    code_page: Option<CodePage>,
    /// Take only these codes, such as 48-57; if they go past 255 they are Unicode numbers, such as 0xF000-0xF0FF
    /// [default: all, or of an outline font 32-126]
    #[arg(long, value_name = "FIRST-LAST", value_parser = parse_codes, visible_alias = "range")]
    codes: Option<RangeInclusive<u32>>,
    /// The rows that an outline font's ink fills [default: 16]
    #[arg(long, value_name = "PIXELS", value_parser = value_parser!(u8).range(1..))]
    height: Option<u8>,
    /// Take an outline font's bold face
    #[arg(long)]
    bold: bool,
    /// Take an outline font's italic face
    #[arg(long)]
    italic: bool,
    #[command(flatten)]
    picture: PictureArgs,
}

enum Glyphs {
    Pixels(Typeface),
    Outlines(Outline),
}

impl Specimen {
    pub(crate) fn run(self) -> Outcome {
        let output = self.picture.output.as_deref();
        output.map_or(Ok(()), |output| disk::refuse_to_replace(&self.font, output))?;
        let (glyphs, fxt) = (self.load()?, output.filter(|output| disk::has_extension(output, &["fxt"])));
        let codes = match &self.codes {
            None => None,
            Some(codes) => match (u8::try_from(*codes.start()), u8::try_from(*codes.end())) {
                (Ok(first), Ok(last)) => Some(first..=last),
                _ => return self.show_unicode(&glyphs, codes.clone(), fxt),
            },
        };
        let font = match &glyphs {
            Glyphs::Pixels(typeface) => self.cut(typeface, codes.unwrap_or(0..=u8::MAX))?,
            Glyphs::Outlines(outline) => self.render(outline, codes.unwrap_or(b' '..=b'~'))?,
        };
        match fxt {
            Some(output) => disk::write(output, font.to_fxt().as_bytes()),
            None => self.picture.show(&font.specimen()),
        }
    }

    fn load(&self) -> Outcome<Glyphs> {
        let name = self.font.to_string_lossy();
        let own = Builtin::find(&name).map(Builtin::typeface).or_else(|| EdipFont::find(&name).map(EdipFont::typeface));
        if let Some(typeface) = own {
            return self.of_pixels(typeface);
        }
        if !is_file_name(&self.font) {
            return self.find(&name).map(Glyphs::Outlines);
        }
        let file = disk::read_within(&self.font, MAX_FILE)?;
        if kitcomp_outline::is_outline(&file) {
            let outline = Outline::read(file).map_err(|error| self.fault(&error))?;
            return Ok(Glyphs::Outlines(outline.styled(self.style())));
        }
        if let Some(foreign) = FontError::of_foreign(&file) {
            return Err(self.fault(&foreign));
        }
        let text = kitcomp_syntax::narrow(&file).map_err(|error| self.fault(&error))?;
        self.of_pixels(Typeface::read(&text).map_err(|error| self.fault(&error))?)
    }

    fn find(&self, family: &str) -> Outcome<Outline> {
        if ["INTERN", "EDIP"].iter().any(|start| family.to_ascii_uppercase().starts_with(start)) {
            return Err(Failure::input(
                format_args!("there is no built-in font `{family}`"),
                format_args!("use {}", own_names()),
            ));
        }
        let found = kitcomp_outline::find(family, self.style(), &[PathBuf::new()])
            .map_err(|error| Failure::input(&error, error.help().map(|help| help.to_string()).unwrap_or_default()))?;
        if let Some(substitute) = found.substitute {
            terminal::warning(format_args!("{family} is not installed; {substitute}, which has its metrics, is used"));
        }
        Ok(found.outline)
    }

    fn render(&self, outline: &Outline, codes: RangeInclusive<u8>) -> Outcome<Font> {
        let characters: Vec<_> = codes.filter_map(|code| Some((code, self.character(code)?))).collect();
        let font = self.draw(outline, &characters)?;
        let missing = characters.iter().filter(|&&(code, _)| font.glyph(code).is_none());
        let missing: String = missing.map(|&(_, character)| character).collect();
        if !missing.is_empty() {
            terminal::warning(format_args!("{} has no glyph for: {missing}", self.font.display()));
        }
        Ok(font)
    }

    /// Warns of the font's flaws. A font that is all blank is an error.
    fn draw(&self, outline: &Outline, characters: &[(u8, char)]) -> Outcome<Font> {
        let drawn =
            outline.draw(characters, self.height.unwrap_or(DEFAULT_HEIGHT)).map_err(|error| self.fault(&error))?;
        for flaw in &drawn.flaws {
            let help = flaw.help().map(|help| help.to_string()).unwrap_or_default();
            let message = format!("{}: {flaw}", self.font.display());
            if let Flaw::AllBlank { visible } = flaw {
                return Err(Failure::input(
                    message,
                    if visible.is_some() { help + "; choose some with --codes" } else { help },
                ));
            }
            terminal::warning(message);
            terminal::help(help);
        }
        Ok(drawn.font)
    }

    fn of_pixels(&self, typeface: Typeface) -> Outcome<Glyphs> {
        if self.height.is_some() || self.style() != Style::default() {
            let message = format!("{} is made of pixels, so its height and style are fixed", self.font.display());
            return Err(Failure::usage(message, "--height, --bold and --italic are for TrueType and OpenType fonts"));
        }
        if let Some(charset) = typeface.unknown_charset() {
            let name = self.font.display();
            terminal::warning(format_args!(
                "{name} has the unknown character set {charset}; its codes are taken as they are"
            ));
        }
        Ok(Glyphs::Pixels(typeface))
    }

    fn cut(&self, typeface: &Typeface, codes: RangeInclusive<u8>) -> Outcome<Font> {
        let code_of = |character| match self.code_page {
            Some(page) => page.code(character),
            None => self.model.family.encode_char(character),
        };
        typeface.font(codes.clone(), code_of, &[]).map_err(|error| match (&error, typeface.codes(code_of)) {
            (FontError::Empty, Some(known)) => Failure::input(
                format_args!("{} has no glyph from {} to {}", self.font.display(), codes.start(), codes.end()),
                format_args!("its codes run from {} to {}", known.start(), known.end()),
            ),
            _ => self.fault(&error),
        })
    }

    fn character(&self, code: u8) -> Option<char> {
        match self.code_page {
            Some(page) => page.character(code).filter(|character| !character.is_control()),
            None => self.model.family.decode_char(code),
        }
    }

    fn style(&self) -> Style {
        Style { bold: self.bold, italic: self.italic }
    }

    fn fault(&self, error: &dyn Diagnostic) -> Failure {
        Failure::in_file(self.font.display(), error)
    }
}

/// As opposed to a family's name.
fn is_file_name(name: &Path) -> bool {
    let has_extension = name.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    name.is_file() || has_extension || name.components().count() > 1
}

fn own_names() -> String {
    let names = Builtin::ALL.into_iter().map(Builtin::name).chain(EdipFont::ALL.iter().map(|font| font.name()));
    names.collect::<Vec<_>>().join(", ")
}

fn parse_output(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let known = disk::is_stdout(&path) || disk::has_extension(&path, &["fxt", "png", "bmp", "gif"]);
    known.then_some(path).ok_or("the name must end in .fxt, .png, .bmp or .gif")
}

fn parse_code_page(text: &str) -> Result<CodePage, String> {
    let known = || CodePage::all().map(|page| page.to_string()).collect::<Vec<_>>().join(", ");
    CodePage::find(text).ok_or_else(|| format!("use one of {}", known()))
}

fn parse_codes(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let number = |text: &str| {
        let hex = ["0x", "0X", "$", "U+", "u+"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
        u32::from_str_radix(hex.unwrap_or(text), if hex.is_some() { 16 } else { 10 }).ok()
    };
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let codes = number(first).zip(number(last)).map(|(first, last)| first..=last);
    let codes = codes.filter(|codes| !codes.is_empty() && *codes.end() <= u32::from(char::MAX));
    codes.ok_or("give the first and the last code, as 32-126, or Unicode numbers, as 0xF000-0xF0FF")
}
