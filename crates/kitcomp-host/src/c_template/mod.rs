//! Templates as C functions, for the drivers of all families.
//!
//! A function checks its values and hands them to the driver's own `inner_use`. In the C code, `prefix_` and
//! `PREFIX_` start the header's public names, and `inner_` its private ones.

mod codings;
mod function;

use std::collections::BTreeSet;
use std::fmt::Write;

use kitcomp_eeprom::template::{Piece, Stencil, Template, TextCoding};

use self::codings::Codings;
use self::function::Function;

/// A source's templates, as far as C can fill them in.
pub(crate) struct CTemplates<'a> {
    functions: Vec<Function<'a>>,
    /// The name of each other template, and why it has no function.
    left_out: Vec<(&'a str, String)>,
    codings: Codings,
}

impl<'a> CTemplates<'a> {
    pub(crate) fn new(templates: &'a [Template]) -> Self {
        let (mut functions, mut left_out, mut names) = (Vec::new(), Vec::new(), BTreeSet::new());
        let mut codings = Codings::default();
        for template in templates {
            let function = Function::of(template).and_then(|function| match names.insert(function.name.clone()) {
                true => Ok(function),
                false => Err("C spells its name like that of an earlier template".to_owned()),
            });
            match function {
                Ok(function) => functions.push(function),
                Err(why) => left_out.push((template.name.as_str(), why)),
            }
        }
        for piece in functions.iter().flat_map(Function::pieces) {
            if let Piece::Text { coding, .. } = piece {
                codings.add(coding);
            }
        }
        Self { functions, left_out, codings }
    }

    /// The templates that get a function, each with its commands.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'a Template, &'a [Stencil])> {
        self.functions.iter().map(|function| (function.template, function.stencils))
    }

    pub(crate) fn has_texts(&self) -> bool {
        !self.codings.is_empty()
    }

    /// The number by which `inner_next_code` knows the coding of a text in one of these templates.
    pub(crate) fn coding(&self, coding: &TextCoding) -> u16 {
        self.codings.number(coding)
    }

    /// What a user reads: each function's prototype, and why the other templates have none.
    pub(crate) fn declarations(&self) -> String {
        let mut code = String::new();
        if !self.functions.is_empty() {
            code += "/* The templates. A text is UTF-8, and is only ever shown. A number that its command does not take,\n   \
                     or a text that is too long, gives PREFIX_ERROR_VALUE and sends nothing. */\n";
        }
        for function in &self.functions {
            let _ = writeln!(code, "{};", function.prototype());
        }
        for (name, why) in &self.left_out {
            let _ = writeln!(code, "/* The template {} has no function: {}. */", as_comment(name), as_comment(why));
        }
        code
    }

    /// The type `inner_value` and the macro `inner_has_texts`. If that is 1, the function `inner_next_code` too.
    pub(crate) fn support(&self) -> String {
        format!(
            "/* What a host has given for one parameter. */\n\
             typedef union {{\n    const char *text;\n    unsigned char number;\n}} inner_value;\n\n\
             #define inner_has_texts {}\n{}",
            u8::from(self.has_texts()),
            self.codings.code()
        )
    }

    /// The functions. Each returns `inner_use(first_argument(index), values)`, with its index as in [`Self::iter`].
    pub(crate) fn definitions(&self, first_argument: impl Fn(usize) -> String) -> String {
        let functions = self.functions.iter().enumerate();
        functions.map(|(index, function)| function.definition(&first_argument(index))).collect::<Vec<_>>().join("\n")
    }
}

/// A source's words, in a form that cannot end a comment, make a trigraph or be taken for a placeholder.
fn as_comment(text: &str) -> String {
    let is_harmless = |c: char| (c == ' ' || c.is_ascii_graphic()) && !matches!(c, '*' | '?' | '\\');
    let harmless = text.replace(|c| !is_harmless(c), "_");
    harmless.replace("PREFIX_", "PREFiX_").replace("prefix_", "Prefix_").replace("inner_", "Inner_")
}

/// The rows of a C array's initializer.
pub(crate) fn array_rows(bytes: &[u8]) -> String {
    const BYTES_IN_A_ROW: usize = 16;
    let row = |row: &[u8]| row.iter().map(|byte| format!(" 0x{byte:02X},")).collect::<String>();
    bytes.chunks(BYTES_IN_A_ROW).map(|bytes| format!("   {}\n", row(bytes))).collect()
}
