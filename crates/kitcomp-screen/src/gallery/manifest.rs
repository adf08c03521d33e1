//! `screens.json`, the list of a gallery's screens and keys.

use kitcomp_eeprom::{Names, Slot};
use kitcomp_sim::Step;
use serde_json::{Value, json};
use thiserror::Error;

use super::keys::{KeyRecord, key_records};
use crate::Action;
use crate::explore::{Effect, Exploration, Screen, is_dos_device};

/// A list that was read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Manifest {
    pub screens: Vec<Entry>,
    /// The steps after which the host's macros and templates were tried.
    pub from: Vec<Action>,
    pub(super) is_complete: bool,
    /// `None` in a gallery of pictures alone, as the first versions of kitcomp made it.
    pub(super) keys: Option<Vec<KeyRecord>>,
}

/// A screen as the list has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// A plain name that ends in `.png`, so the file lies beside the list.
    pub file: String,
    pub name: String,
    pub actions: Vec<Action>,
    /// The same without the templates, for which there is no [`Step`].
    pub steps: Vec<Step>,
}

#[derive(Debug, Error)]
#[error("{0}")]
pub struct ManifestError(String);

/// Writes the list. Each screen and each key has a line of its own, so that a change reads well in version control.
pub fn manifest(exploration: &Exploration, names: &Names) -> String {
    let texts = |actions: &[Action]| actions.iter().map(Action::to_string).collect::<Value>();
    let screen =
        |screen: &Screen| json!({ "file": screen.file(), "name": screen.name, "steps": texts(&screen.actions) });
    let unreached = |&slot: &Slot| json!({ "kind": slot.kind(), "number": slot.number(), "name": names.of(slot) });
    let keys = (0..exploration.screens.len()).flat_map(|index| key_records(exploration, index));
    format!(
        "{{\n  \"model\": {},\n  \"complete\": {},\n  \"from\": {},\n  \"unreached\": {},\n  \"screens\": [\n{}\n  ],\n  \"keys\": [\n{}\n  ]\n}}\n",
        json!(exploration.model.name),
        exploration.stopped_at.is_none(),
        texts(&exploration.from),
        exploration.unreached.iter().map(unreached).collect::<Value>(),
        lines(exploration.screens.iter().map(screen)),
        lines(keys.map(write_key)),
    )
}

fn lines(values: impl Iterator<Item = Value>) -> String {
    values.map(|value| format!("    {value}")).collect::<Vec<_>>().join(",\n")
}

/// Fields that would be empty are left out.
fn write_key(KeyRecord { screen, step, label, effect, leads_to }: KeyRecord) -> Value {
    let mut key = json!({ "screen": screen, "step": step, "label": label });
    if !effect.sent.is_empty() {
        key["sends"] = effect.sent.into();
    }
    let texts =
        [("sends_more", effect.sent_rest), ("outputs", effect.outputs), ("leads_to", leads_to.unwrap_or_default())];
    texts.into_iter().filter(|(_, text)| !text.is_empty()).for_each(|(field, text)| key[field] = text.into());
    key
}

fn read_key(key: &Value) -> Option<KeyRecord> {
    let text = |field| key[field].as_str().map(str::to_owned);
    let sent = match &key["sends"] {
        Value::Null => Vec::new(),
        bytes => bytes.as_array()?.iter().map(|byte| byte.as_u64()?.try_into().ok()).collect::<Option<_>>()?,
    };
    let (sent_rest, outputs) = (text("sends_more").unwrap_or_default(), text("outputs").unwrap_or_default());
    Some(KeyRecord {
        screen: text("screen")?,
        step: text("step")?,
        label: text("label")?,
        effect: Effect { sent, sent_rest, outputs },
        leads_to: text("leads_to"),
    })
}

impl Manifest {
    pub fn read(file: &[u8], names: &Names) -> Result<Self, ManifestError> {
        let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
        let list: Value = serde_json::from_slice(file).map_err(|error| ManifestError(error.to_string()))?;
        let actions = |steps: &Value| -> Option<Vec<_>> {
            steps.as_array()?.iter().map(|step| Action::parse(step.as_str()?, names).ok()).collect()
        };
        let entry = |screen: &Value| {
            let actions = actions(&screen["steps"])?;
            Some(Entry {
                file: screen["file"].as_str().filter(|file| is_plain_picture(file))?.to_owned(),
                name: screen["name"].as_str()?.to_owned(),
                steps: actions.iter().filter_map(Action::step).collect(),
                actions,
            })
        };
        let from = list.get("from").map_or(Some(Vec::new()), actions);
        let read_keys = |keys| read_each(keys, "key", "a screen, a step, a label, and bytes as numbers", read_key);
        Ok(Self {
            screens: read_each(&list["screens"], "screen", "a plain .png file name, a name and valid steps", entry)?,
            from: from.ok_or_else(|| ManifestError("its `from` needs valid steps".to_owned()))?,
            is_complete: list["complete"] == true,
            keys: list.get("keys").map(read_keys).transpose()?,
        })
    }

    /// Whether it says what the keys do.
    pub fn has_keys(&self) -> bool {
        self.keys.is_some()
    }
}

/// Reads only the screens of a list.
pub fn read_manifest(file: &[u8], names: &Names) -> Result<Vec<Entry>, ManifestError> {
    Manifest::read(file, names).map(|list| list.screens)
}

fn read_each<T>(
    array: &Value,
    kind: &str,
    needs: &str,
    read: impl Fn(&Value) -> Option<T>,
) -> Result<Vec<T>, ManifestError> {
    let values = array.as_array().ok_or_else(|| ManifestError(format!("it lists no {kind}s")))?;
    let faulty = |number| ManifestError(format!("its {kind} {number} needs {needs}"));
    (1..).zip(values).map(|(number, value)| read(value).ok_or_else(|| faulty(number))).collect()
}

/// Files are read and removed by these names, so none may lead out of the folder.
fn is_plain_picture(file: &str) -> bool {
    file.strip_suffix(".png").is_some_and(|stem| {
        !stem.is_empty() && !is_dos_device(stem) && stem.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
    })
}
