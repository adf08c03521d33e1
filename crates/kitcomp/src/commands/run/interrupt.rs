//! Ctrl-C, and a request of the system to end. The first lets the running macro finish, and the second ends at once.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);
static IS_UNIT_THERE: AtomicBool = AtomicBool::new(false);

/// If the system refuses the handler, Ctrl-C ends the program at once.
pub(super) fn watch() {
    let _ = ctrlc::set_handler(|| {
        if IS_REQUESTED.swap(true, SeqCst) || !IS_UNIT_THERE.load(SeqCst) {
            std::process::exit(INTERRUPTED);
        }
    });
}

/// While no unit is there, there is nothing to finish.
pub(super) fn set_unit_there(is_there: bool) {
    IS_UNIT_THERE.store(is_there, SeqCst);
}

pub(super) fn is_requested() -> bool {
    IS_REQUESTED.load(SeqCst)
}
