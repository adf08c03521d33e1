//! What a path means. One file can have many names, and nothing here opens it to find out.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::failure::{Failure, Outcome};

/// Whether this system's disks usually take `A.EEP` and `a.eep` for one name.
pub(crate) const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Equal for all names of one file, whether it exists yet or not.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    #[cfg(unix)]
    Node(u64, u64),
    Path(PathBuf),
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(metadata) = fs::metadata(path) {
            use std::os::unix::fs::MetadataExt;
            return Self::Node(metadata.dev(), metadata.ino());
        }
        let target = link_target(path);
        let folder = Path::new(".").join(target.parent().unwrap_or(Path::new("")));
        let full = fs::canonicalize(&target)
            .or_else(|_| fs::canonicalize(folder).map(|folder| folder.join(target.file_name().unwrap_or_default())))
            .unwrap_or_else(|_| without_detours(&std::path::absolute(&target).unwrap_or(target)));
        Self::Path(if IGNORES_CASE { full.to_string_lossy().to_lowercase().into() } else { full })
    }
}

/// Refuses an output that would replace the input it is made from.
pub(crate) fn refuse_to_replace(input: &Path, output: &Path) -> Outcome {
    if output == Path::new("-") || !input.exists() || Identity::of(input) != Identity::of(output) {
        return Ok(());
    }
    Err(Failure::usage(
        format_args!("the output would replace the input {}", input.display()),
        "choose another name for the output",
    ))
}

/// Refuses to write over a source, whose name a slip of the hand has given as the output.
pub(crate) fn refuse_source(output: &Path) -> Outcome {
    if !has_extension(output, &["kmc", "kmi"]) || !output.is_file() {
        return Ok(());
    }
    Err(Failure::usage(
        format_args!("the output would replace the source {}", output.display()),
        "choose another name for the output",
    ))
}

/// Refuses two outputs of one command that are the same file. A device such as `/dev/null` may take several.
pub(crate) fn refuse_shared_outputs(outputs: &[impl AsRef<Path>]) -> Outcome {
    if outputs.len() < 2 {
        return Ok(());
    }
    let mut seen = HashMap::new();
    for output in outputs.iter().map(AsRef::as_ref) {
        let identity = match is_stdout(output) {
            true => Identity::of(Path::new("/dev/stdout")),
            false if fs::metadata(output).is_ok_and(|found| !found.is_file()) => continue,
            false => Identity::of(output),
        };
        if let Some(first) = seen.insert(identity, output) {
            let also = if first == output { String::new() } else { format!(", which is also {}", output.display()) };
            return Err(Failure::usage(
                format_args!("two outputs would both be written to {}{also}", first.display()),
                "give each a file of its own",
            ));
        }
    }
    Ok(())
}

/// `-`, or one of the system's names for standard output.
pub(crate) fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || descriptor(path) == Some(1)
}

/// The number of the open file that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
pub(super) fn descriptor(path: &Path) -> Option<u32> {
    links(path).find_map(|link| {
        let number = link.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(link.parent()?).ok()?;
        (folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))).then_some(number)
    })
}

/// Where a symbolic link leads in the end, even if nothing is there yet.
pub(super) fn link_target(path: &Path) -> PathBuf {
    links(path).last().unwrap_or_default()
}

/// `path`, and then each place that a symbolic link there leads to.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// `./src/../lib/a.kmi` gives `lib/a.kmi`, unless `src` is a link and so that is another file.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let short = without_detours(path);
    let goes_up = path.components().any(|part| part == Component::ParentDir);
    if !goes_up || Identity::of(&short) == Identity::of(path) {
        return short;
    }
    fs::canonicalize(path).map_or_else(|_| path.to_owned(), |full| from_current_folder(&full))
}

/// The path from the current folder, if the file lies below that.
pub(crate) fn from_current_folder(path: &Path) -> PathBuf {
    if path.is_relative() && !path.starts_with("..") {
        return path.to_owned();
    }
    let here = Identity::of(Path::new("."));
    let top = path.ancestors().skip(1).find(|folder| !folder.as_os_str().is_empty() && Identity::of(folder) == here);
    top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(path).to_owned()
}

fn without_detours(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => drop(short.pop()),
            part => short.push(part),
        }
    }
    if short.as_os_str().is_empty() { path.to_owned() } else { short }
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// `demo.kmc` gives `demo.eep`, and `DEMO.KMC` gives `DEMO.EEP`.
pub(crate) fn sibling(input: &Path, extension: &str) -> PathBuf {
    let shouts = input.extension().is_some_and(|old| old.as_encoded_bytes().iter().all(u8::is_ascii_uppercase));
    input.with_extension(if shouts { extension.to_uppercase() } else { extension.to_owned() })
}
