//! Drawing on a unit and playing macros on it, with published commands only.

mod remote;
mod send;
mod show;

pub use kitcomp_host::{Script, ScriptError};

pub use self::remote::{Notice, Remote};
pub use self::send::send;
pub use self::show::Show;
