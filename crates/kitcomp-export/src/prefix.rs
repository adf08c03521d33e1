use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crc::{CRC_32_ISO_HDLC, Crc};

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// What all C names of one header start with. It is a C name itself, so it needs no escaping.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix(String);

impl Prefix {
    /// The letters and digits of a file's name, in lower case.
    pub fn of_file(file: &Path) -> Self {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let words: Vec<_> = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let needs_letter = words.first().is_none_or(|first| first.starts_with(|c: char| c.is_ascii_digit()));
        Self(needs_letter.then_some("lcd").into_iter().chain(words).collect::<Vec<_>>().join("_"))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn upper(&self) -> String {
        self.0.to_ascii_uppercase()
    }

    /// Puts `body` inside the include guard `KITCOMP_<PREFIX>_<suffix>`.
    ///
    /// The guard's value is a checksum of the body. So the same header may be included twice, but
    /// another one with this prefix stops the C compiler, where a plain guard would hide it.
    pub fn guarded(&self, suffix: &str, body: &str) -> String {
        let guard = format!("KITCOMP_{}_{suffix}", self.upper());
        // 31 bits and never 0, so that it is a `long` and differs from a guard without a value.
        let sum = format!("0x{:08X}L", CRC.checksum(body.as_bytes()) >> 1 | 1);
        format!(
            "#if defined({guard}) && {guard} + 0 != {sum}\n\
             #error \"two different headers have the prefix {self}; make one of them again with --prefix\"\n\
             #endif\n\
             #ifndef {guard}\n#define {guard} {sum}\n\n{body}\n#endif\n"
        )
    }

    /// The prefix that the first guard in a header names.
    pub(crate) fn named_in(header: &str) -> Option<Self> {
        header.split_once("headers have the prefix ")?.1.split_once(';')?.0.parse().ok()
    }

    /// Whether `text` is exactly what [`Self::guarded`] makes of the body inside it.
    pub(crate) fn guard_matches(&self, text: &str) -> bool {
        let guarded_anew = || {
            let (guard, body) = text.split_once("\n\n")?;
            let (suffix, _) = guard.strip_prefix(&format!("#if defined(KITCOMP_{}_", self.upper()))?.split_once(')')?;
            Some(self.guarded(suffix, body.strip_suffix("\n#endif\n")?))
        };
        guarded_anew().is_some_and(|anew| anew == text)
    }
}

impl FromStr for Prefix {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // Each name adds an underscore of its own.
        let text = text.trim_end_matches('_');
        let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_name.then(|| Self(text.to_owned())).ok_or("a prefix is a letter from a to z, then such letters, digits or _")
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
