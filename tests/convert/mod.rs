//! `bmp2blv`, `bmp2blh` and `kitcomp font`.
