//! The pages that operate a simulated unit in a browser, and what stands behind them. The caller
//! listens, compiles and keeps the time.

mod attended;
mod bench;
mod build;
mod recording;
mod routes;
mod transcript;
mod user_action;
mod view;

pub use bench::Bench;
pub use build::{Build, LineCompiler, Statement};
pub use routes::{HEADERS, Reply, Request, answer};
