//! The `.EEP` file in flash, which `burn.h` sends.

use kitcomp_eeprom::{Image, Request};

use super::{array, defines};
use crate::driver::PAGE;

/// All of it is compiled only on request.
pub(super) fn code(image: &Image) -> String {
    let file = image.to_eep();
    // An image starts with tables that fill many blocks, so it always has a first and a second.
    let start_of_write = |block: usize| {
        let address = block * Request::MAX_WRITE;
        let data = image.used.get(address..address + Request::MAX_WRITE).unwrap_or_default();
        let write = Request::Write { address: address as u16, data }.encode();
        file.windows(write.len()).position(|bytes| bytes == write).unwrap_or_default()
    };
    let (first, second) = (start_of_write(0), start_of_write(1));
    let layout = defines(&[
        ("file_len", file.len()),
        ("image_len", image.used.len()),
        ("opening_len", first),
        ("write_head", Request::HEAD_LEN),
        ("block_len", Request::MAX_WRITE),
        ("gap_len", second.saturating_sub(first + Request::HEAD_LEN + Request::MAX_WRITE)),
    ]);
    let pages: String =
        file.chunks(PAGE).enumerate().map(|(page, bytes)| array(&format!("page_{page}"), bytes)).collect();
    let later_pages = (1..file.len().div_ceil(PAGE)).rev().map(|page| {
        let start = page * PAGE;
        format!("    if (at >= {start}u) return inner_fetch(inner_page_{page} + (at - {start}u));\n")
    });
    format!(
        "#ifdef PREFIX_WITH_IMAGE\n{layout}\n{pages}\n\
         static inner_u8 inner_file(unsigned at) {{\n{}    return inner_fetch(inner_page_0 + at);\n}}\n\n{}#endif\n",
        later_pages.collect::<String>(),
        include_str!("burn.h")
    )
}
