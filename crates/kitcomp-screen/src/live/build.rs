//! What the caller's compiler gives the page.

use kitcomp_device::Model;
use kitcomp_eeprom::{Image, Names, Slot};

/// An image, and what is known of where it came from.
pub struct Build {
    pub image: Image,
    pub names: Names,
    /// What made the byte at an offset in a macro. The unit knows only such addresses.
    pub statement_at: Box<dyn Fn(Slot, usize) -> Option<Statement>>,
}

/// A line of a source.
pub struct Statement {
    pub file: String,
    pub line: usize,
    pub text: String,
}

/// Turns a source line that the user has typed into commands for a model, or says what is wrong with it.
pub type LineCompiler = Box<dyn FnMut(&'static Model, &str) -> Result<Vec<u8>, String>>;

impl Build {
    /// An image that has no source.
    pub fn of_image(image: Image) -> Self {
        Self { image, names: Names::default(), statement_at: Box::new(|_, _| None) }
    }
}
