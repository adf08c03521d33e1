//! Commands that talk to a unit.
