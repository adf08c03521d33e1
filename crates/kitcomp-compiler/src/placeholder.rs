//! Files that have the name of a source, picture, font or image, but not its content.

use std::io;
use std::ops::RangeInclusive;
use std::path::Path;

use miette::Diagnostic;
use thiserror::Error;

/// What version control, a download or a cloud folder has left in place of a file.
#[derive(Clone, Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placeholder {
    #[error("this is only a Git LFS pointer; the file itself has not been downloaded")]
    #[diagnostic(help("install Git LFS and run `git lfs pull`; with GitHub's checkout action, set `lfs: true`"))]
    GitLfs,
    #[error("this is only a git-annex pointer; the file itself has not been downloaded")]
    #[diagnostic(help("run `git annex get`"))]
    GitAnnex,
    #[error("this is a symbolic link to {0} that was copied as a text file")]
    #[diagnostic(help("use {0} itself, or clone the project again with `git clone -c core.symlinks=true`"))]
    LinkAsText(String),
    #[error("this is a shortcut to a file, not the file itself")]
    #[diagnostic(help("copy the file that the shortcut leads to"))]
    Shortcut,
    #[error("this is a web page in HTML, or a server's error message, that was saved under the file's name")]
    #[diagnostic(help("download the file itself again; on GitHub or GitLab, use the Raw or Download button"))]
    WebPage,
    #[error("this file is only in the cloud, and has not been downloaded to this computer")]
    #[diagnostic(help("start the cloud's program, such as OneDrive, and make the folder available offline"))]
    Cloud,
    #[error("this is only the extra data that macOS stores beside a file")]
    #[diagnostic(help("use the file of the same name without `._` in front"))]
    MacMetadata,
    #[error("the file is empty")]
    #[diagnostic(help("a copy or download has failed, or the file is only in the cloud; fetch it again"))]
    Empty,
    #[error("the file holds nothing but zeros")]
    #[diagnostic(help("a copy or download has failed, or the file is only in the cloud; fetch it again"))]
    Zeros,
}

const SIGNATURES: [(&[u8], Placeholder); 13] = [
    (b"version https://git-lfs.github.com/spec/", Placeholder::GitLfs),
    (b"version https://hawser.github.com/spec/", Placeholder::GitLfs),
    (b"/annex/objects/", Placeholder::GitAnnex),
    (b"L\0\0\0\x01\x14\x02\0", Placeholder::Shortcut),
    (b"[InternetShortcut]", Placeholder::Shortcut),
    (b"book\0\0\0\0mark", Placeholder::Shortcut),
    (b"!<symlink>", Placeholder::Shortcut),
    (b"<!doctype html", Placeholder::WebPage),
    (b"<html", Placeholder::WebPage),
    (b"<head", Placeholder::WebPage),
    (b"404: Not Found", Placeholder::WebPage),
    (b"bplist00", Placeholder::Cloud),
    (b"\0\x05\x16\x07\0\x02\0\0", Placeholder::MacMetadata),
];

/// A source may be empty, and an EEPROM's content may be all zeros. Files of these kinds cannot be.
const NEVER_BLANK: [&str; 8] = ["bmp", "png", "fxt", "bdf", "ttf", "otf", "ttc", "otc"];

/// Windows' longest ordinary path.
const LONGEST_LINK: usize = 260;

/// Windows' error codes whose names start with `ERROR_CLOUD_FILE`.
const CLOUD_ERRORS: [RangeInclusive<i32>; 5] = [362..=366, 377..=383, 386..=398, 404..=404, 426..=426];

impl Placeholder {
    /// What the file at `path` is, if its `content` shows that it only stands in for another.
    pub fn of(path: &Path, content: &[u8]) -> Option<Self> {
        let text = content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content).trim_ascii_start();
        let starts_with = |start: &[u8]| text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
        if let Some((_, kind)) = SIGNATURES.into_iter().find(|(signature, _)| starts_with(signature)) {
            return Some(kind);
        }
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        if NEVER_BLANK.contains(&extension.as_str()) && content.iter().all(|&byte| byte == 0) {
            return Some(if content.is_empty() { Self::Empty } else { Self::Zeros });
        }
        link_target(content, &extension).map(|target| Self::LinkAsText(target.to_owned()))
    }

    /// The reason why `path` cannot be read, if that is a cloud folder. Some leave a file of another name.
    pub fn of_error(path: &Path, error: &io::Error, exists: impl Fn(&Path) -> bool) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy();
        let is_in_cloud = match (error.kind(), error.raw_os_error()) {
            (io::ErrorKind::NotFound, _) => {
                [format!(".{name}.icloud"), format!("{name}.nextcloud"), format!("{name}.owncloud")]
                    .iter()
                    .any(|stub| exists(&path.with_file_name(stub)))
            }
            (_, Some(code)) => cfg!(windows) && CLOUD_ERRORS.iter().any(|codes| codes.contains(&code)),
            _ => false,
        };
        is_in_cloud.then_some(Self::Cloud)
    }
}

/// Git on Windows writes a symbolic link as a file that holds only the target's path.
fn link_target<'a>(content: &'a [u8], extension: &str) -> Option<&'a str> {
    let target = str::from_utf8(Some(content).filter(|content| content.len() <= LONGEST_LINK)?).ok()?;
    let is_path =
        target.chars().all(|c| c.is_alphanumeric() || "./-_".contains(c) || (c == ' ' && target.starts_with('.')));
    let (_, target_extension) = target.rsplit_once('.')?;
    (is_path && target_extension.eq_ignore_ascii_case(extension)).then_some(target)
}
