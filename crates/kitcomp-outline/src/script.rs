//! Windows' character sets, which its font dialogue calls scripts.

use kitcomp_bitmap::Charset;

fn charset(script: u8) -> Option<Charset> {
    Charset::code_page(match script {
        0 | 1 => 1252,
        // A symbol font's codes stand for themselves.
        2 => return Some(Charset::UNICODE),
        77 => 10000,
        128 => 932,
        129 => 949,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 => 1255,
        178 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        255 => 437,
        _ => return None,
    })
}

pub fn is_script(script: u8) -> bool {
    charset(script).is_some()
}

/// The character that has `code` in a script.
pub fn script_character(script: u8, code: u8) -> Option<char> {
    charset(script)?.character(code.into())
}
