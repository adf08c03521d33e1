//! The page that operates a simulated unit in a browser, and what stands behind it. The caller
//! listens, compiles and keeps the time.

mod bench;
mod routes;

pub use bench::{Bench, Build, Statement};
pub use routes::{HEADERS, Reply, Request, answer};
