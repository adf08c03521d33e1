use std::fmt;
use std::sync::OnceLock;

use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP850};

/// A code page of one byte a character, as `CodeTable:` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePage(u8);

enum Source {
    Dos(&'static [char; 128]),
    Windows(&'static encoding_rs::Encoding),
}

static PAGES: [(u16, Source); 12] = [
    (437, Source::Dos(&DECODING_TABLE_CP437)),
    (850, Source::Dos(&DECODING_TABLE_CP850)),
    (874, Source::Windows(&encoding_rs::WINDOWS_874_INIT)),
    (1250, Source::Windows(&encoding_rs::WINDOWS_1250_INIT)),
    (1251, Source::Windows(&encoding_rs::WINDOWS_1251_INIT)),
    (1252, Source::Windows(&encoding_rs::WINDOWS_1252_INIT)),
    (1253, Source::Windows(&encoding_rs::WINDOWS_1253_INIT)),
    (1254, Source::Windows(&encoding_rs::WINDOWS_1254_INIT)),
    (1255, Source::Windows(&encoding_rs::WINDOWS_1255_INIT)),
    (1256, Source::Windows(&encoding_rs::WINDOWS_1256_INIT)),
    (1257, Source::Windows(&encoding_rs::WINDOWS_1257_INIT)),
    (1258, Source::Windows(&encoding_rs::WINDOWS_1258_INIT)),
];

impl CodePage {
    pub const CP437: Self = Self(0);
    pub const CP850: Self = Self(1);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..PAGES.len() as u8).map(Self)
    }

    /// Looks up a name such as `CP437`, `Windows-1252` or plain `850`, in any case.
    pub fn find(name: &str) -> Option<Self> {
        let number = Self::number_in(name)?;
        Self::all().find(|page| u32::from(page.row().0) == number)
    }

    /// Whether `name` looks like the name of a code page, even an unknown one.
    pub fn may_be_named(name: &str) -> bool {
        // Numbers up to 255 mean the source's own tables.
        Self::number_in(name).is_some_and(|number| number > 255)
    }

    fn number_in(name: &str) -> Option<u32> {
        let name = name.to_ascii_lowercase();
        let named = ["cp", "windows", "win", "ibm"].into_iter().find_map(|prefix| name.strip_prefix(prefix));
        named.map_or(&name[..], |rest| rest.trim_start_matches(['-', '_', ' ', '\t'])).parse().ok()
    }

    /// The character at a code. Below 128 that is ASCII.
    pub fn character(self, code: u8) -> Option<char> {
        usize::from(code).checked_sub(128).map_or(Some(code.into()), |index| self.upper()[index])
    }

    pub fn code(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        self.upper().iter().position(|&known| known == Some(character)).map(|index| 128 + index as u8)
    }

    fn row(self) -> &'static (u16, Source) {
        &PAGES[usize::from(self.0)]
    }

    fn upper(self) -> &'static [Option<char>; 128] {
        static TABLES: [OnceLock<[Option<char>; 128]>; PAGES.len()] = [const { OnceLock::new() }; PAGES.len()];
        TABLES[usize::from(self.0)].get_or_init(|| {
            std::array::from_fn(|index| match self.row().1 {
                Source::Dos(table) => Some(table[index]),
                // An unassigned code decodes to a control character, or to nothing.
                Source::Windows(encoding) => encoding
                    .decode_without_bom_handling_and_without_replacement(&[128 + index as u8])?
                    .chars()
                    .find(|c| !c.is_control()),
            })
        })
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CP{}", self.row().0)
    }
}
