//! Seeded programs of pages, keys and inputs that switch outputs.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

use super::rig::Project;

/// The keys are on the fields from 1 to this, and have codes in the same range.
pub(crate) const KEYS: u8 = 6;
/// The macros that a host may call: three pages, and two that stay on the page.
pub(crate) const CALLS: u8 = 5;
const PAGES: u8 = 3;
/// It draws a large picture, and writes no output.
pub(crate) const PICTURE_MACRO: u8 = 6;
/// The levels at the inputs that have port macros. The host reads them inverted, which makes them keys' codes.
pub(crate) const INPUTS: [u8; 4] = [255, 254, 253, 252];

const FIRST_ITEM_MACRO: u8 = 10;

pub(crate) struct Script {
    pub(crate) source: String,
    pub(crate) project: Project,
    /// Each macro sends a number to its host. These are the ports and values that it writes.
    pub(crate) writes: BTreeMap<u8, Vec<(u8, u8)>>,
}

struct Author {
    rng: Rng,
    /// Whether a macro sends its number at its end. At the start, that has the call confirmed before anything is drawn.
    tells_last: bool,
    source: String,
    writes: BTreeMap<u8, Vec<(u8, u8)>>,
}

impl Script {
    pub(crate) fn new(seed: u64) -> Self {
        let (rng, tells_last) = (Rng::with_seed(seed), seed % 3 == 2);
        let mut author = Author { rng, tells_last, source: String::new(), writes: BTreeMap::new() };
        author.program(seed % 4 == 3);
        Self { project: Project::of(&author.source), source: author.source, writes: author.writes }
    }
}

impl Author {
    fn program(&mut self, shares_line: bool) {
        self.line(if shares_line { "RS485ADR: 3" } else { "" });
        self.line("Font: 6 <small.fxt>");
        self.heading("Macro", 0);
        let levels = [0, 255, self.rng.u8(..)][self.rng.usize(..3)];
        self.write(0, levels);
        self.line("#QC 0\n#MN 1");
        for page in 1..=PAGES {
            self.heading("Macro", page);
            self.page();
        }
        for number in (PAGES + 1..=CALLS).chain(FIRST_ITEM_MACRO..FIRST_ITEM_MACRO + 2) {
            self.heading("Macro", number);
            self.action();
        }
        self.heading("Macro", PICTURE_MACRO);
        self.picture(160, 64);
        for code in 0..=KEYS {
            self.heading("TouchMacro", code);
            match (code, self.rng.u8(..8)) {
                (0, _) => self.output(),
                (_, 0) => self.line("#F 3, 1, 1\n#NH 90, 40, 1, 'One|Two'\n#NN"),
                (_, 1) => self.line(&format!("#NM {FIRST_ITEM_MACRO}")),
                (_, 2) => self.line(&format!("#MN {}", 1 + code % PAGES)),
                _ => self.action(),
            }
        }
        for levels in INPUTS {
            self.heading("PortMacro", levels);
            self.action();
        }
        self.tell_if(self.tells_last);
    }

    fn heading(&mut self, kind: &str, number: u8) {
        self.tell_if(self.tells_last);
        self.writes.insert(self.writes.len() as u8, Vec::new());
        self.line(&format!("{kind}: {number}"));
        self.tell_if(!self.tells_last);
    }

    fn tell_if(&mut self, is_due: bool) {
        if let Some(&id) = self.writes.keys().next_back().filter(|_| is_due) {
            self.line(&format!("#S {id}"));
        }
    }

    fn page(&mut self) {
        self.line("#NA\n#TR\n#V 1\n#L 1, 1\n#DL\n#F 3, 1, 1\n#BR 1, 10, 110, 200, 120, 0, 100, 1");
        for field in 1..=KEYS {
            let code = self.rng.u8(1..=KEYS);
            self.line(&format!("#TH {field}, {field}, {code}, 2, 'K{code}'"));
        }
        (0..self.rng.u8(2..8)).for_each(|_| self.drawing());
    }

    fn action(&mut self) {
        for _ in 0..self.rng.u8(1..5) {
            match self.rng.u8(..8) {
                0..=2 => self.output(),
                3 => self.line("#X 1"),
                _ => self.drawing(),
            }
        }
    }

    fn output(&mut self) {
        let (port, value) =
            if self.rng.u8(..4) == 0 { (0, self.rng.u8(..)) } else { (self.rng.u8(1..=8), self.rng.u8(..3)) };
        self.write(port, value);
    }

    fn write(&mut self, port: u8, value: u8) {
        self.writes.values_mut().next_back().into_iter().for_each(|writes| writes.push((port, value)));
        self.line(&format!("#YW {port}, {value}"));
    }

    /// Several of these must not be drawn twice.
    fn drawing(&mut self) {
        let (x, y, value) = (self.rng.u8(..150), self.rng.u8(24..90), self.rng.u8(..=100));
        match self.rng.u8(..8) {
            0 => self.line(&format!("#RI {x}, {y}, {}, {}", x + 60, y + 16)),
            1 => self.line(&format!("#F 4, 1, 1\n#L 3, 1\n#ZL {x}, {y}, 'A text that fills more than the buffer'")),
            2 => self.line(&format!("#F 6, 3, 3\n#ZL {x}, {y}, 'ABBA'")),
            3 => self.line(&format!("#B 1, {value}")),
            4 => self.line("#DI"),
            5 => self.picture(32, 16),
            6 => self.line(&format!("#F 3, 1, 1\n#ZZ 120, {y}, 'Two lines of a long text|stand in the middle'")),
            _ => self.line(&format!("#G {x}, {y}, {value}, {y}")),
        }
    }

    fn picture(&mut self, width: usize, height: usize) {
        let pixels: String = (0..width / 8 * height).map(|_| format!("{:02X}", self.rng.u8(..))).collect();
        self.line(&format!("#UL 40, 32, {width}, {height}, {{{pixels}}}"));
    }

    fn line(&mut self, text: &str) {
        let _ = writeln!(self.source, "{text}");
    }
}
