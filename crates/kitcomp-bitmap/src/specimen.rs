use crate::{Bitmap, Builtin, Font};

const COLUMNS: usize = 16;
const GAP: usize = 3;
const SAMPLES: [&[u8]; 3] = [b"Pump 2 ready: 48.75 kPa", b"Jiggly quartz, waxy fjord", b"CHECK VALVE B 0123456789"];

impl Font {
    /// A sheet with every glyph in a table of codes, and under it some running text.
    pub fn specimen(&self) -> Bitmap {
        self.specimen_from(0)
    }

    /// As [`Font::specimen`], for glyphs whose Unicode numbers are their codes plus `offset`, a multiple of 16.
    pub fn specimen_from(&self, offset: usize) -> Bitmap {
        let labels = Builtin::Micro4x6.font();
        let (cell_width, cell_height) = (self.max_width().max(4) + GAP, self.height().max(6) + GAP);
        let row_of = |code: &u8| usize::from(*code) / COLUMNS;
        let rows = row_of(self.codes().start())..=row_of(self.codes().end());
        let label = |row: usize| match offset {
            0 => format!("{:3}", row * COLUMNS),
            _ => format!("{:04X}", offset + row * COLUMNS),
        };
        let (left, top) = (GAP + label(*rows.end()).len() * labels.max_width() + GAP, GAP + labels.height() + GAP);
        let table_end = top + rows.clone().count() * cell_height + GAP;

        let is_complete = |text: &&[u8]| offset == 0 && text.iter().all(|&code| self.glyph(code).is_some());
        let samples: Vec<_> = SAMPLES.into_iter().filter(is_complete).map(|text| self.set_line(text)).collect();
        let width = samples.iter().map(Bitmap::width).fold(COLUMNS * cell_width, usize::max);
        let mut sheet = Bitmap::new(left + width + GAP, table_end + samples.len() * self.height() + GAP);

        for column in 0..COLUMNS {
            sheet.stamp(&labels.set_line(format!("{column:X}").as_bytes()), left + column * cell_width, GAP);
        }
        for (index, row) in rows.clone().enumerate() {
            sheet.stamp(&labels.set_line(label(row).as_bytes()), GAP, top + index * cell_height);
        }
        for (code, glyph) in self.glyphs() {
            let (column, row) = (usize::from(code) % COLUMNS, row_of(&code) - rows.start());
            sheet.stamp(glyph, left + column * cell_width, top + row * cell_height);
        }
        for (index, sample) in samples.iter().enumerate() {
            sheet.stamp(sample, left, table_end + index * self.height());
        }
        sheet
    }

    fn set_line(&self, text: &[u8]) -> Bitmap {
        let glyphs = text.iter().filter_map(|&code| self.glyph(code));
        let mut line = Bitmap::new(glyphs.clone().map(Bitmap::width).sum(), self.height());
        let mut x = 0;
        for glyph in glyphs {
            line.stamp(glyph, x, 0);
            x += glyph.width();
        }
        line
    }
}
