//! A TrueType font of our own, small enough to reckon by hand. Its em has 1000 units.

/// Left, bottom, right and top. Swapping left and right makes a hole.
type Bar = [i16; 4];

/// Each character with its advance and its bars. Capitals are 800 units high.
const GLYPHS: &[(char, u16, &[Bar])] = &[
    (' ', 400, &[]),
    ('.', 400, &[[220, 20, 260, 60]]),
    ('I', 400, &[[120, 0, 160, 800]]),
    ('L', 1000, &[[0, 0, 200, 800], [0, 0, 1000, 200]]),
    ('O', 800, &[[0, 0, 600, 800], [400, 200, 200, 600]]),
    ('j', 200, &[[-200, -200, 200, 0], [0, 0, 200, 400]]),
    ('°', 600, &[[0, 400, 400, 800]]),
    ('ä', 800, &[[0, 0, 600, 380], [20, 440, 180, 580], [420, 440, 580, 580]]),
    ('ü', 800, &[[0, 0, 600, 400], [60, 600, 240, 780], [280, 600, 460, 780]]),
    ('Ω', 800, &[[0, 0, 600, 200]]),
    ('Ж', 800, &[[0, 0, 600, 800]]),
];

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

fn glyph(bars: &[Bar], widening: i16) -> Vec<u8> {
    let corners = |&[left, bottom, right, top]: &Bar| {
        [[left, bottom], [left, top], [right + widening, top], [right + widening, bottom]]
    };
    let points: Vec<_> = bars.iter().flat_map(corners).collect();
    if points.is_empty() {
        return Vec::new();
    }
    let mut fields = vec![bars.len() as u16, 0, 0, 0, 0];
    fields.extend((1..=bars.len() as u16).map(|bar| 4 * bar - 1));
    // No instructions, and each point is on the outline.
    fields.push(0);
    fields.extend(vec![0x0101; points.len() / 2]);
    for axis in [0, 1] {
        fields.extend(
            points.iter().scan(0, |last, point| Some((point[axis] - std::mem::replace(last, point[axis])) as u16)),
        );
    }
    words(&fields)
}

fn names(family: &str) -> Vec<u8> {
    let text: Vec<_> = family.encode_utf16().collect();
    let record = |id| [3, 1, 0x409, id, 2 * text.len() as u16, 0];
    words(&[&[0, 2, 30][..], &record(1), &record(6), &text].concat())
}

/// The tables of one face. A bold one has bars that are 200 units wider.
pub(crate) fn tables(family: &str, is_bold: bool) -> Vec<(&'static str, Vec<u8>)> {
    let count = GLYPHS.len() as u16 + 1;
    let (mut outlines, mut places, mut advances, mut map) = (Vec::new(), vec![0, 0], vec![0, 0], Vec::new());
    for (index, &(character, advance, bars)) in (1..).zip(GLYPHS) {
        outlines.extend(glyph(bars, if is_bold { 200 } else { 0 }));
        places.push(outlines.len() as u16 / 2);
        advances.extend([advance, 0]);
        map.extend([0, character as u16, 0, character as u16, 0, index]);
    }
    let map_head = [0, 1, 3, 10, 0, 12, 12, 0, 0, 16 + 2 * map.len() as u16, 0, 0, 0, count - 1];
    let padded = |values: &[u16], len: usize| words(&[values, &vec![0; len - values.len()]].concat());
    vec![
        ("OS/2", padded(&[0, 0, if is_bold { 700 } else { 400 }, 5], 39)),
        ("cmap", words(&[&map_head[..], &map].concat())),
        ("glyf", outlines),
        ("head", padded(&[1, 0, 0, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000], 27)),
        ("hhea", [padded(&[1, 0, 800], 17), words(&[count])].concat()),
        ("hmtx", words(&advances)),
        ("loca", words(&places)),
        ("maxp", padded(&[1, 0, count, 8, 2, 0, 0, 2, 0, 0, 0, 0, 8], 16)),
        ("name", names(family)),
        // A hinting program that does nothing, so that the bars stay where they are.
        ("prep", [0xB0, 0, 0x21, 0x18].repeat(2)),
    ]
}

/// A face that lies `start` bytes into its file.
pub(crate) fn assemble(tables: &[(&str, Vec<u8>)], start: usize) -> Vec<u8> {
    let mut file = words(&[1, 0, tables.len() as u16, 0, 0, 0]);
    let mut place = start + 12 + 16 * tables.len();
    for (tag, table) in tables {
        file.extend([tag.as_bytes(), &words(&[0, 0, 0, place as u16, 0, table.len() as u16])].concat());
        place += table.len();
    }
    file.extend(tables.iter().flat_map(|(_, table)| table));
    file
}

pub(crate) fn file(family: &str) -> Vec<u8> {
    assemble(&tables(family, false), 0)
}
