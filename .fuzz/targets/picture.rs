//! A picture that can be read has pixels, and fits a display's format.
#![no_main]

use kitcomp_bitmap::{Packing, Picture, Shading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(picture) = Picture::read(bytes, Shading { threshold: None, dither: bytes.len() % 2 == 0 }) {
        assert!(!picture.bitmap.pixels().is_empty() && Packing::Blv.encode(&picture.bitmap).is_some());
    }
});
