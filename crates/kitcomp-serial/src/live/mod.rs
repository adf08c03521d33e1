//! Drawing on a unit and playing macros on it, with published commands only.

mod send;
mod show;

pub use kitcomp_host::{Script, ScriptError};

pub use self::send::send;
pub use self::show::Show;
