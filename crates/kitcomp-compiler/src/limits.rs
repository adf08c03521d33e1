//! Bounds far above real use, which keep a broken or hostile source from taking time and memory.
//! Those on a single line are the parser's.

/// The bytes of a source and all that it includes, each inclusion counted.
pub const SOURCE_BYTES: u64 = 8 << 20;
pub(crate) const INCLUDE_DEPTH: usize = 32;
/// Inclusions, fonts and pictures together.
pub(crate) const FILES: usize = 4096;
/// The bytes of all font and picture files.
pub(crate) const ASSET_BYTES: u64 = 32 << 20;
pub(crate) const CONSTANTS: usize = 200_000;
/// The bytes of one text or string constant. The largest picture has 8,162.
pub(crate) const STRING_BYTES: usize = 16 << 10;
/// The bytes of all macros, fonts, pictures and string constants.
pub(crate) const PROGRAM_BYTES: usize = 1 << 20;
pub(crate) const TEMPLATES: usize = 1024;
pub(crate) const TEMPLATE_PARAMETERS: usize = 64;
pub(crate) const TEMPLATE_DEPTH: usize = 32;
/// The bytes of source in templates, each use counted.
pub(crate) const TEMPLATE_BYTES: usize = 2 << 20;
/// The characters of a text that a host gives to a template.
pub(crate) const HOST_TEXT: usize = 4096;
/// The errors that are listed for one source, and as many warnings.
pub const DIAGNOSTICS: usize = 100;
