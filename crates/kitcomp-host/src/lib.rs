//! What a host must do in place of a unit's EEPROM. This crate knows no sources, ports or simulator.
