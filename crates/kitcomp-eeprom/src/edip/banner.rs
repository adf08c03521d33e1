use kitcomp_device::ESC;
use kitcomp_device::edip::Version;

/// What a unit says when asked for its version, as in `EA eDIP240-7 V1.2 Rev.B`. Every firmware answers this.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Banner {
    pub model: String,
    pub firmware: Version,
}

impl Banner {
    /// The last whole answer among a unit's output.
    pub fn find(output: &[u8]) -> Option<Self> {
        (0..output.len()).rev().find_map(|start| Self::decode(&output[start..]))
    }

    /// The English datasheet ends the text with a NUL, and the German one gives only the count. Either will do.
    fn decode(bytes: &[u8]) -> Option<Self> {
        let [ESC, b'V', count, b'E', b'A', rest @ ..] = bytes else {
            return None;
        };
        let counted = || rest.get(..usize::from(*count).checked_sub("EA".len())?);
        let ended = rest.iter().position(|&byte| byte == 0 || byte == ESC).map(|end| &rest[..end]);
        let text = ended.or_else(counted)?;
        let mut words = str::from_utf8(text).ok()?.split_whitespace();
        Some(Self { model: words.next()?.to_owned(), firmware: words.find_map(|word| word.parse().ok())? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_example_is_found_behind_a_keys_code() {
        let output = b"\x1bA\x01\x07\x1bV\x18EA eDIP240-7 V1.2 Rev.B\0";
        assert_eq!(Banner::find(output), Some(Banner { model: "eDIP240-7".into(), firmware: Version::new(1, 2) }));
        assert_eq!(Banner::find(&output[..output.len() - 1]), None);
    }

    #[test]
    fn a_version_may_name_the_touch_panel_and_have_no_nul() {
        let output = b"\x1bV\x1bEA eDIP240-7 V1.3 Rev.B TP+";
        assert_eq!(Banner::find(output), Some(Banner { model: "eDIP240-7".into(), firmware: Version::new(1, 3) }));
    }
}
