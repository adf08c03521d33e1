//! A picture that can be read has pixels, fits a display's format, and is the same by either way of reading.
#![no_main]

use kitcomp_bitmap::{Packing, Picture, Shading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shading = Shading { threshold: None, dither: bytes.len() % 2 == 0 };
    let noted = Picture::read_noting(bytes, shading).map(|(picture, _)| picture.bitmap);
    assert_eq!(noted, Picture::read(bytes, shading).map(|picture| picture.bitmap));
    if let Ok(bitmap) = noted {
        assert!(!bitmap.pixels().is_empty() && Packing::Blv.encode(&bitmap).is_some());
    }
});
