//! `kitcomp sim`, as a host sees it.
