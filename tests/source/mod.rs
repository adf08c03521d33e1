//! Commands that work on sources and images.

mod build;
mod characters;
mod check;
mod files;
mod language;
mod limits;
mod live;
mod map;
mod placeholders;
mod properties;
mod saved;
mod templates;
mod win_font;
