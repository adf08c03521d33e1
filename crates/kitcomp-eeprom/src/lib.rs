//! Programs to EEPROM images and back.
