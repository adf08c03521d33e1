//! Logos on a plain ground, in any colour.

use std::io::Cursor;

use image::{ImageFormat, RgbaImage};
use kitcomp_bitmap::{Bitmap, Picture, Shading};

type Colour = [u8; 4];

const WHITE: Colour = [255; 4];
const BLACK: Colour = [0, 0, 0, 255];
const CLEAR: Colour = [0; 4];
const ORANGE: Colour = [255, 150, 0, 255];
const YELLOW: Colour = [255, 235, 0, 255];
const RED: Colour = [255, 0, 0, 255];
const NAVY: Colour = [0, 40, 120, 255];
const GREY: Colour = [200, 200, 200, 255];

/// The inks are `a` and `b`. `1` and `3` are smoothed edges, where `a` covers one or three quarters of the pixel.
const SIDE_BY_SIDE: &str = "............ .1aaa3..bbb. .1aaa3..b... .1aaa3..b... ............";
const ONE_ON_THE_OTHER: &str = "......... .aaaaaaa. .aaaaaaa. .aaaaaaa. .aaaabaa. .aaaaaaa. .aaaaaaa. .........";

fn convert(plan: &str, [ground, a, b]: [Colour; 3], shading: Shading) -> Bitmap {
    let rows: Vec<_> = plan.split(' ').map(str::as_bytes).collect();
    let edge = |quarters: u16| match ground {
        CLEAR => [a[0], a[1], a[2], (255 * quarters / 4) as u8],
        _ => [0, 1, 2, 3]
            .map(|part| ((u16::from(a[part]) * quarters + u16::from(ground[part]) * (4 - quarters)) / 4) as u8),
    };
    let image = RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, |x, y| {
        let colours = [(b'a', a), (b'b', b), (b'1', edge(1)), (b'3', edge(3))];
        colours.iter().find(|colour| colour.0 == rows[y as usize][x as usize]).map_or(ground, |colour| colour.1).into()
    });
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    Picture::read(file.get_ref(), shading).unwrap().bitmap
}

/// The pixels of a plan that have one of these letters.
fn shape(plan: &str, letters: &str) -> Bitmap {
    let rows: Vec<_> = plan.split(' ').map(str::as_bytes).collect();
    Bitmap::from_fn(rows[0].len(), rows.len(), |x, y| letters.as_bytes().contains(&rows[y][x]))
}

#[test]
fn a_logo_keeps_its_shape_in_any_colour() {
    let whole = shape(SIDE_BY_SIDE, "a3b");
    for colours in [
        [WHITE, ORANGE, ORANGE],
        [WHITE, YELLOW, NAVY],
        [WHITE, YELLOW, ORANGE],
        [WHITE, GREY, BLACK],
        [WHITE, BLACK, YELLOW],
        [[90, 90, 90, 255], BLACK, BLACK],
        [CLEAR, ORANGE, NAVY],
        [CLEAR, ORANGE, WHITE],
    ] {
        assert_eq!(convert(SIDE_BY_SIDE, colours, Shading::default()), whole, "{colours:?}");
    }
    // As in a picture of two colours, a ground that is darker than its ink is dark.
    for colours in [[BLACK, RED, RED], [BLACK, NAVY, WHITE], [ORANGE, WHITE, WHITE]] {
        assert_eq!(convert(SIDE_BY_SIDE, colours, Shading::default()), whole.inverted(), "{colours:?}");
    }
}

#[test]
fn a_pale_plate_does_not_swallow_what_stands_on_it() {
    let outlined = "......... .#######. .#.....#. .#.....#. .#...#.#. .#.....#. .#######. .........";
    assert_eq!(convert(ONE_ON_THE_OTHER, [WHITE, ORANGE, BLACK], Shading::default()), shape(outlined, "#"));
}

#[test]
fn dark_ink_and_a_chosen_threshold_are_split_at_one_level() {
    let framed = "......... .bbbbbbb. .baaaaab. .baaaaab. .baaaaab. .bbbbbbb. ......... .........";
    assert_eq!(convert(framed, [WHITE, YELLOW, BLACK], Shading::default()), shape(framed, "b"));
    // Three quarters of red on white is just lighter than mid grey if the red is this light.
    assert_eq!(convert(SIDE_BY_SIDE, [WHITE, [255, 60, 0, 255], NAVY], Shading::default()), shape(SIDE_BY_SIDE, "ab"));
    let chosen = Shading { threshold: Some(128), dither: false };
    assert_eq!(convert(SIDE_BY_SIDE, [WHITE, ORANGE, NAVY], chosen), shape(SIDE_BY_SIDE, "b"));
}
