//! Ports, burning and live sending for serial graphic LCDs.
