//! Display models and their commands.
