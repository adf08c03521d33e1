//! The built-in fonts of kitcomp, as `.fxt` text. The sizes are the units'; the glyphs are ours.

pub const MICRO_4X6: &str = include_str!("../4x6.fxt");
pub const MINI_5X6: &str = include_str!("../5x6.fxt");
pub const STANDARD_6X8: &str = include_str!("../6x8.fxt");
pub const BOLD_8X8: &str = include_str!("../8x8.fxt");
pub const LARGE_8X16: &str = include_str!("../8x16.fxt");

/// Stand-ins for the fonts of a new eDIP240-7. Their codes are those that its datasheet shows.
pub mod edip {
    pub const TERMINAL_8X8: &str = include_str!("../edip/8x8.fxt");
    pub const MICRO_4X6: &str = include_str!("../edip/4x6.fxt");
    pub const STANDARD_6X8: &str = include_str!("../edip/6x8.fxt");
    pub const BOLD_7X12: &str = include_str!("../edip/7x12.fxt");
    pub const TEXT_10: &str = include_str!("../edip/10.fxt");
    pub const HEADING_14: &str = include_str!("../edip/14.fxt");
    pub const TITLE_30: &str = include_str!("../edip/30.fxt");
    pub const DIGITS_57: &str = include_str!("../edip/57.fxt");
}

/// Signs of measurement for each size of font, kept apart so that they are stored only when used.
pub mod signs {
    pub const MICRO_4X6: &str = include_str!("../signs/4x6.fxt");
    pub const MINI_5X6: &str = include_str!("../signs/5x6.fxt");
    pub const STANDARD_6X8: &str = include_str!("../signs/6x8.fxt");
    pub const BOLD_8X8: &str = include_str!("../signs/8x8.fxt");
    pub const BOLD_7X12: &str = include_str!("../signs/7x12.fxt");
    pub const LARGE_8X16: &str = include_str!("../signs/8x16.fxt");
    pub const TEXT_10: &str = include_str!("../signs/10.fxt");
    pub const HEADING_14: &str = include_str!("../signs/14.fxt");
    pub const TITLE_30: &str = include_str!("../signs/30.fxt");
    pub const DIGITS_57: &str = include_str!("../signs/57.fxt");

    /// The sign that has this code in these files.
    pub fn character(code: u8) -> Option<char> {
        "°±µ²³Ω€".chars().nth(code.into())
    }
}
