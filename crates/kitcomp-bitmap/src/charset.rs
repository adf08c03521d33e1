//! The character sets that fonts number their glyphs by.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

/// Codes 128 to 191 of ParaType's PT154; the rest is as in Windows-1251.
const PT154: &str = "ҖҒӮғ„…ҶҮҲүҠӢҢҚҺҸҗ‘’“”•–—ҳҷҡӣңқһҹ\u{a0}ЎўЈӨҘҰ§Ё©Ә«¬ӯ®Ҝ°ұІіҙө¶·ё№ә»јҪҫҝ";

/// A way of numbering characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(Numbering);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Numbering {
    Unicode,
    Dos(u16),
    /// A number is the one or two bytes of this encoding.
    Bytes(&'static Encoding),
    /// A number is a row and a cell, which this EUC encoding writes with their top bits set.
    Grid(&'static Encoding),
    Jis0201,
    Pt154,
}

impl Charset {
    /// Also ASCII and Latin-1, which Unicode starts with.
    pub const UNICODE: Self = Self(Numbering::Unicode);

    /// A DOS or Windows code page, such as 850 or 1251.
    pub fn code_page(number: u16) -> Option<Self> {
        let label = match number {
            _ if DECODING_TABLE_CP_MAP.contains_key(&number) => return Some(Self(Numbering::Dos(number))),
            932 => "shift_jis",
            936 => "gbk",
            949 => "euc-kr",
            950 => "big5",
            10000 => "macintosh",
            _ => &format!("windows-{number}"),
        };
        Self::labelled(label)
    }

    /// By a name such as X11's `ISO8859-2`, `IBM-CP850` or `JISX0208.1983-0`, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let plain: String = name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
        let is = |starts: &[&str]| starts.iter().any(|start| plain.starts_with(start));
        if let Some(part) = plain.strip_prefix("iso8859") {
            return if matches!(part, "" | "1") {
                Some(Self::UNICODE)
            } else {
                Self::labelled(&format!("iso-8859-{part}"))
            };
        }
        Some(Self(match () {
            () if is(&["iso10646", "unicode", "utf", "ucs", "ascii", "usascii", "iso6461991irv"]) => Numbering::Unicode,
            () if is(&["jisx0201"]) => Numbering::Jis0201,
            () if is(&["jisx0208"]) => Numbering::Grid(encoding_rs::EUC_JP),
            () if is(&["gb2312"]) => Numbering::Grid(encoding_rs::GBK),
            () if is(&["ksc5601", "ksx1001"]) => Numbering::Grid(encoding_rs::EUC_KR),
            () if is(&["paratypept154", "pt154"]) => Numbering::Pt154,
            () if is(&["koi8ru", "koi8u"]) => Numbering::Bytes(encoding_rs::KOI8_U),
            () if is(&["koi8r"]) => Numbering::Bytes(encoding_rs::KOI8_R),
            () if is(&["big5"]) => return Self::code_page(950),
            () if is(&["gbk"]) => return Self::code_page(936),
            () if is(&["tis620"]) => return Self::code_page(874),
            () if is(&["appleroman", "macroman"]) => return Self::code_page(10000),
            () if is(&["microsoftansi", "windowsansi"]) => return Self::code_page(1252),
            () => return Self::numbered_in(name).or_else(|| Self::labelled(name.trim_end_matches("-0"))),
        }))
    }

    /// The character that has this number.
    pub fn character(self, number: u32) -> Option<char> {
        let [0, 0, high, low] = number.to_be_bytes() else {
            return char::from_u32(number).filter(|_| self == Self::UNICODE);
        };
        match (self.0, high, low) {
            (Numbering::Unicode, ..) => char::from_u32(number),
            (Numbering::Grid(encoding), ..) => decode(encoding, &[high | 0x80, low | 0x80]),
            (Numbering::Jis0201, 0, b'\\') => Some('¥'),
            (Numbering::Jis0201, 0, b'~') => Some('‾'),
            (_, 0, ..0x80) => Some(low.into()),
            (Numbering::Jis0201, 0, _) => decode(encoding_rs::SHIFT_JIS, &[low]),
            (Numbering::Pt154, 0, ..0xC0) => PT154.chars().nth(usize::from(low) - 0x80),
            (Numbering::Pt154, 0, _) => decode(encoding_rs::WINDOWS_1251, &[low]),
            (Numbering::Dos(page), 0, _) => DECODING_TABLE_CP_MAP.get(&page)?.decode_char_checked(low),
            (Numbering::Bytes(encoding), 0, _) => decode(encoding, &[low]),
            (Numbering::Bytes(encoding), ..) => decode(encoding, &[high, low]),
            _ => None,
        }
    }

    fn labelled(label: &str) -> Option<Self> {
        Encoding::for_label_no_replacement(label.as_bytes()).map(|encoding| Self(Numbering::Bytes(encoding)))
    }

    /// A name that holds a code page's number, as `IBM-437` and `microsoft-cp1251` do.
    fn numbered_in(name: &str) -> Option<Self> {
        name.split(|c: char| !c.is_ascii_digit()).find_map(|digits| Self::code_page(digits.parse().ok()?))
    }
}

fn decode(encoding: &'static Encoding, bytes: &[u8]) -> Option<char> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)?.parse().ok()
}

/// The other character that Unicode has for the same sign. Keyboards give either, and fonts often
/// have only one.
pub fn look_alike(character: char) -> Option<char> {
    const MICRO: [char; 2] = ['\u{b5}', '\u{3bc}'];
    const OHM: [char; 2] = ['\u{2126}', '\u{3a9}'];
    let pair = [MICRO, OHM].into_iter().find(|pair| pair.contains(&character))?;
    pair.into_iter().find(|&other| other != character)
}
