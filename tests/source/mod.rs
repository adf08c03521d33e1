//! Commands that work on sources and images.
