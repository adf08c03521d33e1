//! Expressions to numbers and bytes.

mod arithmetic;
mod evaluator;
mod functions;
mod syntax_error;

pub(crate) use evaluator::Evaluator;
pub(crate) use functions::RandomNumbers;
pub use functions::{FUNCTIONS, Function};
pub(crate) use syntax_error::syntax_error;
