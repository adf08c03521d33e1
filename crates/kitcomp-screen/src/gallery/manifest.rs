//! `screens.json`.

use kitcomp_eeprom::Names;
use kitcomp_sim::Step;
use serde_json::{Value, json};
use thiserror::Error;

use crate::explore::{Exploration, is_dos_device};

/// A screen as the list has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// A plain name that ends in `.png`, so the file lies beside the list.
    pub file: String,
    pub name: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, Error)]
#[error("{0}")]
pub struct ManifestError(String);

/// A screen a line, so that a change to it reads well.
pub fn manifest(exploration: &Exploration, names: &Names) -> String {
    let line = |screen: &crate::explore::Screen| {
        let steps: Vec<_> = screen.steps.iter().map(Step::to_string).collect();
        format!("    {}", json!({ "file": format!("{}.png", screen.stem), "name": screen.name, "steps": steps }))
    };
    let unreached =
        |&slot: &kitcomp_eeprom::Slot| json!({ "kind": slot.kind(), "number": slot.number(), "name": names.of(slot) });
    format!(
        "{{\n  \"model\": {},\n  \"complete\": {},\n  \"unreached\": {},\n  \"screens\": [\n{}\n  ]\n}}\n",
        json!(exploration.model.name),
        exploration.stopped_at.is_none(),
        exploration.unreached.iter().map(unreached).collect::<Value>(),
        exploration.screens.iter().map(line).collect::<Vec<_>>().join(",\n"),
    )
}

pub fn read_manifest(file: &[u8], names: &Names) -> Result<Vec<Entry>, ManifestError> {
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    let list: Value = serde_json::from_slice(file).map_err(|error| ManifestError(error.to_string()))?;
    let screens = list["screens"].as_array().ok_or_else(|| ManifestError("it lists no screens".to_owned()))?;
    let entry = |screen: &Value| {
        let step = |step: &Value| Step::parse(step.as_str()?, names).ok();
        Some(Entry {
            file: screen["file"].as_str().filter(|file| is_plain_picture(file))?.to_owned(),
            name: screen["name"].as_str()?.to_owned(),
            steps: screen["steps"].as_array()?.iter().map(step).collect::<Option<_>>()?,
        })
    };
    let faulty =
        |place| ManifestError(format!("its screen {place} needs a plain .png file name, a name and valid steps"));
    (1..).zip(screens).map(|(place, screen)| entry(screen).ok_or_else(|| faulty(place))).collect()
}

/// Files are read and removed by these names, so none may lead out of the folder.
fn is_plain_picture(file: &str) -> bool {
    file.strip_suffix(".png").is_some_and(|stem| {
        !stem.is_empty() && !is_dos_device(stem) && stem.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
    })
}
