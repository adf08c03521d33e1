use std::collections::BTreeMap;
use std::fmt;

use kitcomp_device::{Family, Model, edip};

/// Writes to one output past this many are not recorded, so that a blinking output cannot fill the memory.
const MAX_WRITES: usize = 16;

/// What commands have written to each output, in order. A pulse shows here, and so does setting a level
/// that the output already had. It prints as `1 high then low, 2 toggled`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OutputWrites(BTreeMap<u8, Vec<Write>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Write {
    Low,
    High,
    Toggle,
}

impl OutputWrites {
    /// Records the command that writes `value` to `port`.
    pub(crate) fn record(&mut self, model: &Model, port: u8, value: u8) {
        if port == model.all_ports() {
            let outputs = if model.family == Family::Edip { edip::OUTPUTS } else { model.ports.value };
            (0..outputs).for_each(|bit| self.add(model.first_port() + bit, value >> bit & 1));
        } else {
            self.add(port, value);
        }
    }

    fn add(&mut self, output: u8, value: u8) {
        let write = match value {
            0 => Write::Low,
            1 => Write::High,
            _ => Write::Toggle,
        };
        let writes = self.0.entry(output).or_default();
        let repeats_level = write != Write::Toggle && writes.last() == Some(&write);
        if !repeats_level && writes.len() < MAX_WRITES {
            writes.push(write);
        }
    }
}

impl fmt::Display for OutputWrites {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |write: &Write| match write {
            Write::Low => "low",
            Write::High => "high",
            Write::Toggle => "toggled",
        };
        let describe = |(output, writes): (_, &Vec<_>)| {
            format!("{output} {}", writes.iter().map(word).collect::<Vec<_>>().join(" then "))
        };
        f.write_str(&self.0.iter().map(describe).collect::<Vec<_>>().join(", "))
    }
}
