use kitcomp_bitmap::Packing;

use crate::{Family, Firmware, Rect};

pub const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];
pub const FACTORY_BAUD: u32 = 9600;

/// A figure, and whether the vendor published it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fact<T> {
    pub value: T,
    pub assumed: bool,
}

/// A greatest value. The two fields differ where the datasheets disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub certain: u8,
    pub accepted: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    None,
    /// Fields, numbered from 1, row by row from the top left.
    Grid {
        columns: u8,
        rows: u8,
    },
    Analogue,
}

/// One kind of display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Model {
    pub name: &'static str,
    /// Short forms. Order codes need no entry: they are a name and some letters.
    aliases: &'static [&'static str],
    /// Stored in KIT images, so never to be changed.
    pub id: u8,
    pub family: Family,
    pub(crate) firmware: Firmware,
    pub width: u8,
    pub height: u8,
    pub touch: Touch,
    /// In bytes.
    pub eeprom: Option<Fact<usize>>,
    /// In bytes; on the eDIP, the data of one packet.
    pub receive_buffer: Fact<usize>,
    pub zoom: Fact<Limit>,
    pub bars: Fact<Limit>,
    pub packing: Fact<Packing>,
    /// How many inputs there are, and as many outputs.
    pub ports: Fact<u8>,
    /// Whether inputs and outputs are the same pins.
    pub shared_ports: bool,
}

const fn printed<T>(value: T) -> Fact<T> {
    Fact { value, assumed: false }
}

const fn assumed<T>(value: T) -> Fact<T> {
    Fact { value, assumed: true }
}

const fn up_to(max: u8) -> Limit {
    Limit { certain: max, accepted: max }
}

const fn grid(columns: u8, rows: u8) -> Touch {
    Touch::Grid { columns, rows }
}

const KB: usize = 1024;

/// The KIT240-7's figures, which stand in for what another KIT's sheet does not give.
#[rustfmt::skip]
const KIT: Model = Model {
    name: "KIT240-7", aliases: &["KIT240"], id: 1, family: Family::Kit, firmware: Firmware::KIT240,
    width: 240, height: 128, touch: grid(10, 6), eeprom: Some(assumed(16 * KB)), receive_buffer: assumed(22),
    zoom: assumed(up_to(8)), bars: assumed(up_to(16)), packing: assumed(Packing::Blh), ports: assumed(8), shared_ports: false,
};

#[rustfmt::skip]
const IC6963: Model = Model {
    name: "IC6963", aliases: &["IC6963-240x128"], id: 7, family: Family::Ic6963, firmware: Firmware::IC6963,
    width: 240, height: 128, touch: Touch::None, eeprom: None, receive_buffer: printed(56),
    zoom: printed(up_to(8)), bars: printed(up_to(8)), packing: printed(Packing::Blh), ports: printed(8), shared_ports: true,
};

#[rustfmt::skip]
static MODELS: [Model; 17] = [
    Model { receive_buffer: printed(22), zoom: printed(up_to(8)), bars: printed(up_to(16)), packing: printed(Packing::Blh), ports: printed(8), ..KIT },
    Model { name: "KIT160-6", aliases: &[], id: 2, firmware: Firmware::KIT160_6, width: 160, height: 80, touch: grid(8, 4),
            zoom: printed(up_to(8)), bars: printed(up_to(16)), packing: printed(Packing::BlhMirrored), ..KIT },
    Model { name: "KIT160-7", aliases: &[], id: 3, firmware: Firmware::KIT160_7, width: 160, height: 128, touch: grid(8, 7), ports: printed(8), ..KIT },
    Model { name: "KIT129-6", aliases: &["KIT129"], id: 4, firmware: Firmware::KIT129, width: 128, height: 64, touch: grid(5, 3),
            zoom: printed(Limit { certain: 4, accepted: 8 }), bars: printed(Limit { certain: 2, accepted: 16 }),
            packing: printed(Packing::Blv), ports: printed(8), shared_ports: true, ..KIT },
    Model { name: "KIT120-5", aliases: &["KIT120"], id: 5, firmware: Firmware::KIT120, width: 120, height: 32, touch: grid(5, 2),
            eeprom: Some(printed(32 * KB)), packing: assumed(Packing::Blv), ports: printed(5), ..KIT },
    Model { name: "GE128-6N9V24", aliases: &["GE128-69", "GE128-6N9", "GE128-6"], id: 6, firmware: Firmware::GE128, width: 128, height: 64,
            touch: Touch::None, eeprom: Some(printed(16 * KB)), receive_buffer: printed(32), zoom: printed(up_to(4)),
            bars: printed(up_to(4)), packing: printed(Packing::Blv), ports: printed(0), ..KIT },
    IC6963,
    Model { name: "GE240-7", aliases: &[], id: 8, ..IC6963 },
    Model { name: "GE240-6", aliases: &[], id: 9, height: 64, ..IC6963 },
    Model { name: "GE128-7", aliases: &[], id: 10, width: 128, ..IC6963 },
    Model { name: "IC6963-128x64", aliases: &[], id: 11, width: 128, height: 64, ..IC6963 },
    Model { name: "IC6963-128x112", aliases: &[], id: 12, width: 128, height: 112, ..IC6963 },
    Model { name: "IC6963-128x128", aliases: &[], id: 13, width: 128, ..IC6963 },
    Model { name: "IC6963-160x128", aliases: &[], id: 14, width: 160, ..IC6963 },
    Model { name: "IC6963-240x40", aliases: &[], id: 15, height: 40, ..IC6963 },
    Model { name: "IC6963-240x64", aliases: &[], id: 16, height: 64, ..IC6963 },
    Model { name: "eDIP240-7", aliases: &["eDIP240", "eDIP240B-7", "eDIP240J-7", "eDIP240x-7"], id: 17, family: Family::Edip, firmware: Firmware::EDIP,
            width: 240, height: 128, touch: Touch::Analogue, eeprom: Some(printed(32 * KB)), receive_buffer: printed(64),
            zoom: printed(up_to(4)), bars: printed(up_to(32)), packing: printed(Packing::Blh), ports: printed(0), shared_ports: false },
];

impl Model {
    /// The model of a source that names none: the KIT240-7.
    pub const DEFAULT: &'static Self = &MODELS[0];
    pub const EDIP240: &'static Self = &MODELS[16];

    pub fn all() -> &'static [Self] {
        &MODELS
    }

    pub fn by_id(id: u8) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.id == id)
    }

    /// Looks up a name, a short form or an order code such as `EA KIT240-7LWTP`, in any case.
    pub fn find(name: &str) -> Option<&'static Self> {
        let wanted = simplify(name);
        let wanted = wanted.strip_prefix("EA").unwrap_or(&wanted);
        MODELS.iter().find(|model| {
            model.aliases.iter().chain([&model.name]).any(|known| {
                // An order code adds letters for backlight and touch panel, which may start with `K2`, then perhaps `V24`.
                wanted.strip_prefix(&simplify(known)).is_some_and(|rest| {
                    let options = rest.trim_end_matches("V24");
                    options.strip_prefix("K2").unwrap_or(options).chars().all(|c| c.is_ascii_alphabetic())
                })
            })
        })
    }

    pub fn touch_fields(&self) -> u8 {
        match self.touch {
            Touch::Grid { columns, rows } => columns * rows,
            Touch::None | Touch::Analogue => 0,
        }
    }

    /// The pixels under a touch field. That the fields divide the screen evenly is assumed.
    pub fn touch_field(&self, field: u8) -> Option<Rect> {
        let Touch::Grid { columns, rows } = self.touch else {
            return None;
        };
        let index = field.checked_sub(1).filter(|&index| index < columns * rows)?;
        let x = |column: u8| i32::from(column) * i32::from(self.width) / i32::from(columns);
        let y = |row: u8| i32::from(row) * i32::from(self.height) / i32::from(rows);
        let (column, row) = (index % columns, index / columns);
        Some(Rect { left: x(column), top: y(row), right: x(column + 1) - 1, bottom: y(row + 1) - 1 })
    }

    /// The pixels of the key between two touch fields.
    pub fn key_area(&self, first: u8, last: u8) -> Option<Rect> {
        Some(self.touch_field(first)?.union(self.touch_field(last)?))
    }

    pub fn screen(&self) -> Rect {
        Rect::sized(0, 0, self.width.into(), self.height.into())
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name)
    }
}

fn simplify(name: &str) -> String {
    let kept = name.chars().filter(|&c| !c.is_whitespace() && !"-_\u{2013}".contains(c));
    kept.map(|c| c.to_ascii_uppercase()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_codes_and_short_forms_name_their_model() {
        for (written, name) in [
            ("EA KIT240-7LWTP", "KIT240-7"),
            ("kit240", "KIT240-7"),
            ("GE128-69", "GE128-6N9V24"),
            ("EA GE128-6N9V24", "GE128-6N9V24"),
            ("EA GE128-7KV24", "GE128-7"),
            ("EA GE240-6KLWV24", "GE240-6"),
            ("EA IC6963-PGH", "IC6963"),
            ("ic6963-240x64", "IC6963-240x64"),
            ("EA eDIP240B-7LWTP", "eDIP240-7"),
        ] {
            assert_eq!(Model::find(written).map(|model| model.name), Some(name), "{written}");
        }
        for ambiguous_or_foreign in ["KIT160", "GE128", "KIT240-8", "eDIP320-8", "IC6963-1x1", ""] {
            assert_eq!(Model::find(ambiguous_or_foreign), None, "{ambiguous_or_foreign}");
        }
    }

    #[test]
    fn each_model_is_found_by_its_name_and_id() {
        for model in Model::all() {
            assert_eq!((Model::find(model.name), Model::by_id(model.id)), (Some(model), Some(model)));
        }
    }

    #[test]
    fn touch_fields_tile_the_screen() {
        let kit = Model::DEFAULT;
        assert_eq!(kit.touch_field(13), Some(Rect::from_corners([48, 21, 71, 41])));
        assert_eq!((kit.touch_field(0), kit.touch_field(61)), (None, None));
        let area: i32 = (1..=60).filter_map(|n| kit.touch_field(n)).map(|r| r.width() * r.height()).sum();
        assert_eq!(area, 240 * 128);
    }
}
