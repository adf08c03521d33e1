/// What a script asks of a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Run the normal macro with this number.
    Macro(u8),
    /// Run these whole commands. They are the bytes that would stand in a macro.
    Commands(Vec<u8>),
}
