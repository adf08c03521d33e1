//! Drawing on a unit and playing macros on it, with published commands only.

mod playback;
mod remote;
mod send;

pub use kitcomp_host::{Script, ScriptError};

pub use self::playback::Playback;
pub use self::remote::{Notice, Remote};
pub use self::send::send;

#[doc(hidden)]
pub type Show = Playback;
