//! Seeded random programs, and things to do to them.

use std::fmt::Write;
use std::ops::RangeInclusive;

use fastrand::Rng;
use kitcomp_bitmap::Builtin;
use kitcomp_compiler::MemoryFiles;
use kitcomp_device::{Family, Model, Tail};

use super::rig::Project;
use super::twins::Move;

/// The first two come up more often, as they have menus in any font.
const MODELS: [&str; 11] = [
    "KIT240-7", "KIT160-7", "KIT160-6", "KIT129-6", "KIT120-5", "GE128-69", "GE240-6", "KIT240-7", "KIT160-7",
    "IC6963", "KIT240-7",
];
/// Cycles and menus run these. They read no key or input, and call nothing.
const LEAVES: RangeInclusive<u8> = 20..=24;
/// With and without the inputs inverted. Most of them are keys' codes too.
const LEVELS: [u8; 8] = [0, 1, 2, 3, 255, 254, 253, 252];

pub(super) struct Case {
    pub(super) source: String,
    pub(super) project: Project,
    pub(super) moves: Vec<Move>,
    /// Whether the terminal is ever in a font that the unit does not have.
    pub(super) imitates_cursor: bool,
}

struct Author {
    rng: Rng,
    model: &'static Model,
    has_cycles: bool,
    terminal_fonts: &'static [u8],
}

impl Case {
    pub(super) fn new(seed: u64, has_cycles: bool) -> Self {
        let (mut rng, model) = (Rng::with_seed(seed), Model::find(MODELS[seed as usize % MODELS.len()]).unwrap());
        let imitates_cursor = rng.bool();
        let terminal_fonts: &[u8] = if imitates_cursor { &[2, 3, 6, 7, 8] } else { &[1, 3, 8] };
        let mut author = Author { rng, model, has_cycles, terminal_fonts };
        let source = author.source();
        let files = ["6.fxt", "7.fxt", "2.fxt"]
            .into_iter()
            .fold(MemoryFiles::default(), |files, name| files.with(name, author.font()));
        let files = files.with("flame.bmp", include_bytes!("../../examples/flame.bmp").to_vec());
        let files = files.with("8.fxt", changed_built_in_font());
        let moves = (0..12).flat_map(|_| author.moves()).collect();
        Self { project: Project::with_files(&source, files), source, moves, imitates_cursor }
    }
}

/// It ends at C, and has a B of its own.
fn changed_built_in_font() -> String {
    let glyphs = Builtin::Bold8x8.font().glyphs().filter(|&(code, _)| code <= b'C');
    glyphs
        .map(|(code, glyph)| format!("{code}\n{}", if code == b'B' { glyph.inverted() } else { glyph.clone() }))
        .collect()
}

impl Author {
    fn source(&mut self) -> String {
        let mut source = format!("{}\n", self.model);
        let mut headings: Vec<_> = (0..6).chain(LEAVES).map(|number| ("Macro", number)).collect();
        if self.model.family == Family::Kit {
            // Two added fonts, one in place of a built-in one, and a changed part of a built-in one.
            source += "Font: 6 <6.fxt>\nFont: 7 <7.fxt>\nFont: 2 <2.fxt>\nFont: 8 <8.fxt>\nPicture: 0 <flame.bmp>\n";
            let touch = (0..5).map(|number| ("TouchMacro", number));
            let port = LEVELS.map(|levels| ("PortMacro", levels & self.input_mask())).into_iter();
            headings.extend(touch.chain(port).filter(|_| self.rng.u8(..4) > 0));
        }
        for (heading, number) in headings {
            let _ = writeln!(source, "{heading}: {number}");
            let is_leaf = heading == "Macro" && LEAVES.contains(&number);
            let first_callee = if heading == "Macro" { number + 1 } else { 1 };
            for _ in 0..self.rng.u8(2..10) {
                let line = match self.rng.u8(..10) {
                    _ if self.model.family != Family::Kit => self.any_command(),
                    0..=3 => self.lettering(),
                    4..=6 if !is_leaf => self.steering(first_callee),
                    _ => self.any_command(),
                };
                let letters = line.strip_prefix('#').and_then(|line| line.split_whitespace().next());
                if letters.is_none_or(|letters| self.model.command(letters).is_some()) {
                    let _ = writeln!(source, "{line}");
                }
            }
        }
        source
    }

    fn lettering(&mut self) -> String {
        let (x, y, text) = (self.x(), self.y(), self.text());
        let (font, zoom) = (self.pick(&[2, 3, 6, 6, 7, 7, 8]), [self.pick(&[1, 1, 2, 4]), self.pick(&[1, 1, 2, 3])]);
        match self.rng.u8(..12) {
            0..=2 => format!("#F {font}, {}, {}", zoom[0], zoom[1]),
            3 | 4 => format!("#L {}, {}", self.rng.u8(1..=5), self.pick(&[1, 1, 1, 1, 1, 0, 2, 3, 4, 5, 6, 7])),
            5..=8 => format!("#Z{} {x}, {y}, {text}", self.pick(&['L', 'Z', 'R', 'O', 'M', 'U'])),
            9 => format!("#FT {}", self.pick(self.terminal_fonts)),
            10 => format!("Bytes: {text}, {}, {}", self.pick(&[13, 10, 10, 12, 0, 65]), self.text()),
            _ => format!("#O {}, {}", self.pick(&[1, 2, 9, 15, 30, 255]), self.pick(&[1, 2, 4, 8, 16, 255])),
        }
    }

    fn steering(&mut self, first_callee: u8) -> String {
        let (x, y, text, direction) = (self.x(), self.y(), self.text(), self.pick(&['H', 'V']));
        let (fields, has_clipboard) =
            (self.model.touch_fields().max(1), self.model.width > 128 && self.model.height == 128);
        let first = self.rng.u8(1..=fields.min(8));
        match self.rng.u8(..20) {
            0..=2 => format!("#MN {}", self.rng.u8(first_callee..=7)),
            3 | 4 => format!(
                "#T{direction} {first}, {}, {}, {}, {text}",
                self.rng.u8(first..=fields),
                self.rng.u8(..7),
                self.pick(&[0, 1, 2, 2])
            ),
            5 | 6 if self.has_cycles => {
                format!(
                    "#M{} {}, {}, {}",
                    self.pick(&['A', 'J']),
                    self.rng.u8(20..=25),
                    self.rng.u8(LEAVES),
                    self.rng.u8(1..4)
                )
            }
            7..=9 if self.model.command("NH").is_some() => {
                let font = if has_clipboard { "" } else { "#F 3, 1, 2\n" };
                let moved = self.pick(&["", "#NN", "#NN\n#NN\n#NI", "#NP"]);
                format!("{font}#N{direction} {x}, {y}, {}, {text}, '|', {}\n{moved}", self.rng.u8(..4), self.text())
            }
            10 | 11 => self.pick(&["#NM 20", "#NM 23", "#NS", "#NA", "#NN", "#NP"]).to_owned(),
            12 => format!("#TA {}", self.pick(&[0, 1, 1, 2, 2])),
            13 | 14 => format!("#Y{} {}", self.pick(&['A', 'I']), self.rng.u8(..2)),
            15 => format!("#YR {}", self.rng.u8(..3)),
            16 => self.pick(&["#TW", "#YM 7", "#YM 0", "#YM 3", "#IR 5, 3", "#TP"]).to_owned(),
            17 => format!("#H {}, {}, {x}, {y}", x.saturating_sub(9), y.saturating_sub(9)),
            18 if self.model.command("E").is_some() && self.model.own_character_ram() == 128 => {
                format!("#F 3, 2, 1\n#E 2, {{{:016X}}}\n#ZL {x}, {y}, 2", self.rng.u64(..))
            }
            _ => format!("#X {}", self.rng.u8(..4)),
        }
    }

    /// One of the table's commands that needs no care, with values that it takes.
    fn any_command(&mut self) -> String {
        let careful: &[&str] = match self.model.family {
            Family::Kit => &[
                "M", "N", "K", "E", "F", "TH", "TV", "TW", "TA", "YR", "YA", "YI", "YM", "I", "H", "UH", "QM", "AK",
                "AL",
            ],
            _ => &["K", "E", "!"],
        };
        let plain: Vec<_> =
            self.model.commands().filter(|spec| !careful.iter().any(|start| spec.letters.starts_with(start))).collect();
        let spec = self.pick(&plain);
        // A screen that stayed hidden would hide all differences.
        if ["DA", "DC"].contains(&spec.letters) {
            return format!("#{} \n#X 1\n#DR", spec.letters);
        }
        let mut values = Vec::new();
        for param in spec.params {
            let accepted: Vec<u8> = (0..=u8::MAX).filter(|&value| param.values(self.model).is_certain(value)).collect();
            values.push(match (spec.letters, param.name) {
                (_, "x" | "x1" | "x2") => self.x().to_string(),
                (_, "y" | "y1" | "y2") => self.y().to_string(),
                ("X", "tenths") | ("UE", _) => self.rng.u8(..2).to_string(),
                _ => {
                    self.pick(&accepted[..accepted.len().min(if param.name == "value" { 256 } else { 9 })]).to_string()
                }
            });
        }
        values.extend(match spec.tail {
            Tail::None => None,
            Tail::Picture => Some("<flame.bmp>".to_owned()),
            Tail::Text => Some(self.text()),
            _ => Some(format!("{}, {}, 3", self.pick(&LEVELS), self.pick(&LEVELS))),
        });
        format!("#{} {}", spec.letters, values.join(", "))
    }

    fn moves(&mut self) -> Vec<Move> {
        let ticks = Move::Ticks(self.rng.u8(..4));
        match self.rng.u8(..6) {
            0..=2 if self.model.touch_fields() > 0 => vec![Move::Down(self.rng.u8(1..=7)), ticks, Move::Up],
            3 | 4 if self.model.ports.value > 0 => vec![Move::Inputs(self.pick(&LEVELS) & self.input_mask()), ticks],
            _ => vec![Move::Call(self.rng.u8(..7)), ticks],
        }
    }

    /// Proportional, and without a glyph for the last letter of the texts.
    fn font(&mut self) -> String {
        let (height, widest) = (self.rng.u8(3..=16), self.rng.u8(3..=16));
        let mut file = String::new();
        for code in *b" ABCD" {
            let width = self.rng.u8(1..=widest);
            let rows =
                (0..height).map(|_| (0..width).map(|_| self.pick(&['#', '#', '.'])).chain(['\n']).collect::<String>());
            file += &format!("{code}\n{}", rows.collect::<String>());
        }
        file
    }

    fn text(&mut self) -> String {
        let len = self.pick(&[1, 2, 3, 4, 6, 24]);
        format!("'{}'", (0..len).map(|_| self.pick(&['A', 'B', 'C', 'A', 'B', 'D', 'E', ' ', '|'])).collect::<String>())
    }

    fn x(&mut self) -> u8 {
        self.rng.u8(..self.model.width + 4)
    }

    fn y(&mut self) -> u8 {
        self.rng.u8(..self.model.height + 4)
    }

    fn input_mask(&self) -> u8 {
        ((1u16 << self.model.ports.value) - 1) as u8 | if self.model.ports.value == 0 { u8::MAX } else { 0 }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
