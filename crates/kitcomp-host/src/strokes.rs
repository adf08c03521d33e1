//! A glyph as rectangles. A picture replaces what lies under it, but an area can be set, cleared,
//! inverted or patterned on every model, and without touching any of the unit's memories.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Rect;

/// Few rectangles that cover each dark pixel exactly once.
pub(crate) fn strokes(glyph: &Bitmap) -> Vec<Rect> {
    let [by_rows, by_columns] = both_ways(glyph, |glyph| cover(glyph.clone()));
    if by_rows.len() <= by_columns.len() { by_rows } else { by_columns }
}

/// The rectangles that `find` gives for a picture, and those that it gives with rows and columns swapped.
pub(crate) fn both_ways(picture: &Bitmap, find: impl Fn(&Bitmap) -> Vec<Rect>) -> [Vec<Rect>; 2] {
    let swapped = Bitmap::from_fn(picture.height(), picture.width(), |x, y| picture.get(y, x));
    let swap_back = |Rect { left, top, right, bottom }| Rect { left: top, top: left, right: bottom, bottom: right };
    [find(picture), find(&swapped).into_iter().map(swap_back).collect()]
}

/// Takes away the largest rectangle that starts at the first dark pixel, until none is left.
fn cover(mut rest: Bitmap) -> Vec<Rect> {
    let mut found = Vec::new();
    for (left, top) in Rect::sized(0, 0, rest.width() as i32, rest.height() as i32).points() {
        let run = |y: i32| (left..).take_while(|&x| rest.get(x as usize, y as usize)).count() as i32;
        let candidates = (top..).scan(i32::MAX, |width, y| {
            *width = run(y).min(*width);
            (*width > 0).then(|| Rect::sized(left, top, *width, y - top + 1))
        });
        if let Some(largest) = candidates.max_by_key(|rect| rect.width() * rect.height()) {
            largest.points().for_each(|(x, y)| rest.set(x as usize, y as usize, false));
            found.push(largest);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use kitcomp_bitmap::Builtin;

    use super::*;

    #[test]
    fn each_dark_pixel_is_covered_once() {
        for (_, glyph) in Builtin::Large8x16.font().glyphs() {
            let mut drawn = Bitmap::new(glyph.width(), glyph.height());
            for (x, y) in strokes(glyph).into_iter().flat_map(Rect::points) {
                assert!(!drawn.get(x as usize, y as usize));
                drawn.set(x as usize, y as usize, true);
            }
            assert_eq!(&drawn, glyph);
        }
    }

    #[test]
    fn an_h_is_three_strokes() {
        assert_eq!(strokes(&Bitmap::from_fn(5, 7, |x, y| x == 0 || x == 4 || y == 3)).len(), 3);
    }
}
