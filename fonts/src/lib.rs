//! The built-in fonts of kitcomp, as `.fxt` text. The sizes are the units'; the glyphs are ours.

pub const MICRO_4X6: &str = include_str!("../4x6.fxt");
pub const MINI_5X6: &str = include_str!("../5x6.fxt");
pub const STANDARD_6X8: &str = include_str!("../6x8.fxt");
pub const BOLD_8X8: &str = include_str!("../8x8.fxt");
pub const LARGE_8X16: &str = include_str!("../8x16.fxt");
