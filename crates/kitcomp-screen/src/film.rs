use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Rect;

use crate::indexed::EncodeError;
use crate::look::Look;

/// Screens, each with how long it is shown.
#[derive(Default)]
pub struct Film {
    frames: Vec<(Bitmap, Duration)>,
    /// Whether frames were left out.
    pub overflowed: bool,
}

impl Film {
    pub const MAX_FRAMES: usize = 1000;

    pub fn of(screen: &Bitmap) -> Self {
        Self { frames: vec![(screen.clone(), Duration::ZERO)], overflowed: false }
    }

    pub fn add(&mut self, screen: Bitmap, time: Duration) {
        let is_full = self.frames.len() == Self::MAX_FRAMES;
        match self.frames.last_mut() {
            Some((last, shown)) if *last == screen => *shown += time,
            // The last frame is always the final screen.
            Some(last) if is_full => (*last, self.overflowed) = ((screen, time), true),
            _ => self.frames.push((screen, time)),
        }
    }

    pub fn to_gif(&self, look: Look) -> Result<Vec<u8>, EncodeError> {
        self.encode(look).map_err(EncodeError::of)
    }

    fn encode(&self, look: Look) -> Result<Vec<u8>, gif::EncodingError> {
        let largest =
            |side: fn(&Bitmap) -> usize| self.frames.iter().map(|(screen, _)| side(screen)).max().unwrap_or(1) as i32;
        let whole = Rect::sized(0, 0, largest(Bitmap::width), largest(Bitmap::height));
        let scaled = |dots: i32| dots as u16 * look.scale as u16;
        let mut encoder =
            gif::Encoder::new(Vec::new(), scaled(whole.width()), scaled(whole.height()), look.palette.as_flattened())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let mut previous: Option<&Bitmap> = None;
        for (screen, time) in &self.frames {
            // A frame need only cover what has changed.
            let differs = |&(x, y): &(i32, i32)| {
                previous.is_none_or(|old| old.get(x as usize, y as usize) != screen.get(x as usize, y as usize))
            };
            let changed = whole
                .points()
                .filter(differs)
                .map(|(x, y)| Rect::sized(x, y, 1, 1))
                .reduce(Rect::union)
                .unwrap_or(whole);
            let [left, top, width, height] = [changed.left, changed.top, changed.width(), changed.height()].map(scaled);
            let pixels = Rect::sized(left.into(), top.into(), width.into(), height.into()).points();
            let picture = look.render_within((whole.width() as usize, whole.height() as usize), screen);
            let buffer = pixels.map(|(x, y)| picture.colour_at(x as usize, y as usize)).collect();
            let delay = u16::try_from(time.as_millis() / 10).unwrap_or(u16::MAX);
            encoder.write_frame(&gif::Frame { left, top, width, height, delay, buffer, ..gif::Frame::default() })?;
            previous = Some(screen);
        }
        encoder.into_inner()
    }
}
