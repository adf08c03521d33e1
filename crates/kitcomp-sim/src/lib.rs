//! A serial graphic LCD in software.
