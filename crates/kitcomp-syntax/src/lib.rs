//! Encodings, lexer, parser and formatter of the .kmc language.
