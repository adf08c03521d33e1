//! One template's C function: its name, its parameters, and the checks of their values.

use std::fmt::Write;

use kitcomp_eeprom::template::{Piece, Stencil, Template};

/// Words that C, C++ or their usual compilers and libraries have a use for.
const TAKEN_WORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t \
    char32_t class co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit \
    continue decltype default delete do double dynamic_cast else enum errno explicit export extern false far float for \
    friend goto i386 if inline int interface linux long mutable namespace near new noexcept noreturn not not_eq nullptr \
    operator or or_eq private protected public register reinterpret_cast requires restrict return short signed sizeof \
    small static static_assert static_cast stderr stdin stdout struct switch template this thread_local throw true try \
    typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void volatile wchar_t while xor xor_eq";

pub(super) struct Function<'a> {
    pub(super) template: &'a Template,
    pub(super) stencils: &'a [Stencil],
    /// What follows `prefix_use_`.
    pub(super) name: String,
}

impl<'a> Function<'a> {
    /// An error says why the template can have no function.
    pub(super) fn of(template: &'a Template) -> Result<Self, String> {
        let stencils = template.stencil.as_deref().map_err(String::clone)?;
        if template.parameters.len() > u8::MAX.into() {
            return Err(format!("it has more than {} parameters", u8::MAX));
        }
        Ok(Self { template, stencils, name: identifier(&template.name) })
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &'a Piece> + use<'a> {
        self.stencils.iter().flat_map(|stencil| &stencil.pieces)
    }

    pub(super) fn prototype(&self) -> String {
        let parameters = self.template.parameters.iter().zip(self.parameter_names());
        let declared: Vec<String> = parameters
            .map(|(parameter, name)| {
                if parameter.is_text { "const char *" } else { "unsigned char " }.to_owned() + &name
            })
            .collect();
        let declared = if declared.is_empty() { "void".to_owned() } else { declared.join(", ") };
        format!("int prefix_use_{}({declared})", self.name)
    }

    pub(super) fn definition(&self, first_argument: &str) -> String {
        let (prototype, names) = (self.prototype(), self.parameter_names());
        if names.is_empty() {
            return format!("{prototype} {{\n    return inner_use({first_argument}, 0);\n}}\n");
        }
        let mut body = format!("    inner_value inner_values[{}];\n", names.len());
        for (index, (parameter, name)) in self.template.parameters.iter().zip(&names).enumerate() {
            let (member, faults) = match parameter.is_text {
                true => ("text", self.text_faults(index, name)),
                false => ("number", self.number_faults(index, name)),
            };
            if !faults.is_empty() {
                let _ = writeln!(body, "    if ({}) return PREFIX_ERROR_VALUE;", faults.join(" || "));
            }
            let _ = writeln!(body, "    inner_values[{index}].{member} = {name};");
        }
        format!("{prototype} {{\n{body}    return inner_use({first_argument}, inner_values);\n}}\n")
    }

    /// The source's names where C allows them, and else numbered ones.
    fn parameter_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for parameter in &self.template.parameters {
            let mut name = identifier(&parameter.name);
            if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
                name.insert_str(0, "value");
            }
            while names.contains(&name) || TAKEN_WORDS.split(' ').any(|word| word == name) {
                let _ = write!(name, "{}", names.len() + 1);
            }
            names.push(name);
        }
        names
    }

    /// The condition under which a text is too long for one of its commands, if it stands in any.
    fn text_faults(&self, index: usize, name: &str) -> Vec<String> {
        let limits = self.pieces().filter_map(|piece| match piece {
            Piece::Text { parameter, coding } if *parameter == index => Some(coding.max_len.min(u16::MAX.into())),
            _ => None,
        });
        limits.min().map(|limit| format!("inner_is_longer({name}, {limit}u)")).into_iter().collect()
    }

    /// A condition for each stretch of numbers that one of the parameter's commands does not take.
    fn number_faults(&self, index: usize, name: &str) -> Vec<String> {
        let is_refused = |&number: &u8| {
            self.pieces().any(|piece| match piece {
                Piece::Number { parameter, values, .. } => *parameter == index && !values.accepts(number),
                _ => false,
            })
        };
        let refused: Vec<u8> = (0..=u8::MAX).filter(is_refused).collect();
        let condition = |stretch: &[u8]| match (stretch[0], stretch[stretch.len() - 1]) {
            (0, u8::MAX) => "1".to_owned(),
            (0, last) => format!("{name} <= {last}"),
            (first, u8::MAX) => format!("{name} >= {first}"),
            (first, last) => format!("({name} >= {first} && {name} <= {last})"),
        };
        refused.chunk_by(|&number, &next| next - number == 1).map(condition).collect()
    }
}

/// A source's name in lower case, with `_` for what C does not allow. It never holds a placeholder.
fn identifier(name: &str) -> String {
    let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_ascii_lowercase();
    plain.replace("prefix_", "prefix").replace("inner_", "inner")
}
