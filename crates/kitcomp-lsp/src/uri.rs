//! Between paths and URIs. Editors spell a URI in many ways, few of them by the standard, and know a
//! file only by their own spelling. So a URI is kept as it came, and never refused.

use std::path::{Path, PathBuf};

use lsp_types::Range;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::{Value, json};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Uri(String);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) uri: Uri,
    pub(crate) range: Range,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Unix,
    Windows,
}

const HERE: System = if cfg!(windows) { System::Windows } else { System::Unix };

impl Uri {
    pub(crate) fn from_json(value: &Value) -> Option<Self> {
        value.as_str().map(|text| Self(text.to_owned()))
    }

    pub(crate) fn of(path: &Path) -> Self {
        Self(spell(path.as_os_str().as_encoded_bytes(), HERE))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    /// A buffer that has never been saved gets a name that no file has.
    pub(crate) fn path(&self, exists: impl Fn(&Path) -> bool) -> PathBuf {
        let decoded = path_of(percent_decode_str(&self.0).collect());
        // An editor that escapes nothing means a `%20` as it stands.
        let literal = path_of(self.0.clone().into_bytes());
        if decoded != literal && !exists(&decoded) && exists(&literal) { literal } else { decoded }
    }
}

impl From<Location> for Value {
    fn from(Location { uri, range }: Location) -> Self {
        json!({ "uri": uri.0, "range": range })
    }
}

fn path_of(uri: Vec<u8>) -> PathBuf {
    let path = without_scheme(&uri, HERE);
    // A name copied from a floppy disk may be in an old code page.
    #[cfg(unix)]
    let path = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path);
    #[cfg(not(unix))]
    let path = String::from_utf8_lossy(&path).into_owned();
    path.into()
}

fn without_scheme(uri: &[u8], system: System) -> Vec<u8> {
    let Some((_, rest)) = uri.split_at_checked(5).filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"file:")) else {
        return uri.to_vec();
    };
    let rest = if system == System::Windows { replaced(rest, b'\\', b'/') } else { rest.to_vec() };
    let (host, path) = rest.strip_prefix(b"//").map_or((&[][..], &rest[..]), |both| {
        both.split_at(both.iter().position(|&byte| byte == b'/').unwrap_or(both.len()))
    });
    if system == System::Unix {
        return path.to_vec();
    }
    let path = match (host, path) {
        ([drive, b':' | b'|'], rest) => [&[*drive, b':'], rest].concat(),
        ([_, ..], _) if !host.eq_ignore_ascii_case(b"localhost") => [b"//", host, path].concat(),
        (_, [b'/', drive, b':' | b'|', rest @ ..]) => [&[*drive, b':'], rest].concat(),
        (_, [b'/', share @ ..]) if share.starts_with(b"//") => share.to_vec(),
        _ => path.to_vec(),
    };
    replaced(&path, b'/', b'\\')
}

fn spell(path: &[u8], system: System) -> String {
    let escape = |bytes| percent_encode(bytes, ESCAPED);
    if system == System::Unix {
        return format!("file://{}", escape(path));
    }
    let path = replaced(path, b'\\', b'/');
    // Windows puts `\\?\` before a canonical path.
    match path.strip_prefix(b"//?/").unwrap_or(&path) {
        [drive, b':', rest @ ..] => format!("file:///{}:{}", char::from(*drive), escape(rest)),
        [b'U', b'N', b'C', b'/', share @ ..] | [b'/', b'/', share @ ..] => format!("file://{}", escape(share)),
        other => format!("file://{}", escape(other)),
    }
}

fn replaced(bytes: &[u8], old: u8, new: u8) -> Vec<u8> {
    bytes.iter().map(|&byte| if byte == old { new } else { byte }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_spellings_name_drives_and_shares() {
        let drive = [
            "file:///c:/a b/x.kmc",
            "file:/c:/a b/x.kmc",
            "file:c:/a b/x.kmc",
            "file://c:/a b/x.kmc",
            "FILE://LOCALHOST/c|/a b/x.kmc",
            r"file:///c:\a b\x.kmc",
            r"c:\a b\x.kmc",
        ];
        let share = ["file://nas/lcd/x.kmc", "file:////nas/lcd/x.kmc", "file://///nas/lcd/x.kmc"];
        for (uris, path) in [(&drive[..], r"c:\a b\x.kmc"), (&share, r"\\nas\lcd\x.kmc")] {
            for uri in uris {
                assert_eq!(without_scheme(uri.as_bytes(), System::Windows), path.as_bytes(), "{uri}");
            }
        }
    }

    #[test]
    fn windows_paths_are_spelled_by_the_standard() {
        for (path, uri) in [
            (r"\\?\C:\Tür [1]\x.kmi", "file:///C:/T%C3%BCr%20%5B1%5D/x.kmi"),
            (r"\\?\UNC\nas\lcd\x.kmi", "file://nas/lcd/x.kmi"),
            (r"\\nas\lcd\x.kmi", "file://nas/lcd/x.kmi"),
        ] {
            assert_eq!(spell(path.as_bytes(), System::Windows), uri);
        }
    }
}
