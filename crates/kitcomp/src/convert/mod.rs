//! `bmp2blv` and `bmp2blh`.
