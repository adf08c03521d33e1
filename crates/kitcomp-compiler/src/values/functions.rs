use kitcomp_eeprom::Slot;

use crate::parts::Slots;
use crate::report::Report;
use crate::suggest::{clip, count};
use crate::{Code, Location, nearest};

/// A function that a source can call.
pub struct Function {
    pub name: &'static str,
    /// As written in a source; one that gives a string stands between `!`.
    pub usage: &'static str,
    pub help: &'static str,
    arguments: (usize, usize),
}

impl Function {
    /// Looks a name up, in any case.
    pub fn find(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
    }
}

const fn function(name: &'static str, usage: &'static str, arguments: (usize, usize), help: &'static str) -> Function {
    Function { name, usage, help, arguments }
}

#[rustfmt::skip]
pub static FUNCTIONS: [Function; 14] = [
    function("LO", "LO(value)", (1, 1), "The lowest byte"),
    function("HI", "HI(value)", (1, 1), "The second byte"),
    function("MIN", "MIN(a, b, ...)", (1, usize::MAX), "The least value"),
    function("MAX", "MAX(a, b, ...)", (1, usize::MAX), "The greatest value"),
    function("AVG", "AVG(a, b, ...)", (1, usize::MAX), "The mean, without its fraction"),
    function("SIN", "SIN(angle, amplitude)", (2, 2), "The sine of tenths of a degree, scaled and rounded"),
    function("COS", "COS(angle, amplitude)", (2, 2), "The cosine of tenths of a degree, scaled and rounded"),
    function("TAN", "TAN(angle, amplitude)", (2, 2), "The tangent of tenths of a degree, scaled and rounded"),
    function("RANDOM", "RANDOM(min, max[, delta])", (2, 3), "A number in the range, at most delta from the last; the same in every build"),
    function("PICTURE_W", "PICTURE_W(number)", (1, 1), "A stored picture's width"),
    function("PICTURE_H", "PICTURE_H(number)", (1, 1), "A stored picture's height"),
    function("STR", "!STR(value, digits)!", (2, 2), "Decimal digits; above 0 pads with zeros, below 0 with spaces"),
    function("HEXSTR", "!HEXSTR(value, digits)!", (2, 2), "Hex digits, padded like STR"),
    function("BINSTR", "!BINSTR(value, digits)!", (2, 2), "Binary digits, padded like STR"),
];

/// The generator behind `RANDOM`: Knuth's 64-bit linear congruential one. Its numbers end up in images, so it is
/// written here, where no library update can change it.
#[derive(Clone, Copy, Default)]
pub(crate) struct RandomNumbers {
    state: u64,
    last: Option<i64>,
}

impl RandomNumbers {
    fn next_between(&mut self, a: i64, b: i64, delta: Option<i64>) -> i64 {
        let (mut low, mut high) = (a.min(b), a.max(b));
        if let (Some(last), Some(delta)) = (self.last, delta) {
            (low, high) = ((last - delta.abs()).clamp(low, high), (last + delta.abs()).clamp(low, high));
        }
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        *self.last.insert(low + (self.state >> 32) as i64 % (high - low + 1))
    }
}

/// A call of a function that exists, gives what is wanted, and has a right number of arguments.
pub(super) struct Call {
    name: &'static str,
    /// Each value, and where it is written.
    pub(super) arguments: Vec<(i64, Location)>,
}

impl Call {
    /// Checks the call at `at`. The caller then fills in the arguments.
    pub(super) fn check(
        report: &mut Report,
        at: Location,
        (written, name_at): (&str, Location),
        arguments: usize,
        for_string: bool,
    ) -> Option<Self> {
        let Some(function) = Function::find(written) else {
            let diagnostic = Code::UndefinedName.at(name_at, format!("there is no function `{}`", clip(written)));
            let similar = nearest(written, FUNCTIONS.iter().map(|function| function.name));
            return report.fail(
                diagnostic.help("if it is a constant, put a comma or an operator before the bracket").suggest(similar),
            );
        };
        let help = || format!("write `{}`", function.usage);
        if function.usage.starts_with('!') != for_string {
            let message = format!("`{}` gives a {}", function.name, if for_string { "number" } else { "string" });
            return report.fail(Code::WrongKind.at(at, message).help(help()));
        }
        if !(function.arguments.0..=function.arguments.1).contains(&arguments) {
            let message = format!("`{}` cannot take {}", function.name, count(arguments, "value"));
            return report.fail(Code::ParameterCount.at(at, message).help(help()));
        }
        Some(Self { name: function.name, arguments: Vec::with_capacity(arguments) })
    }

    pub(super) fn number(&self, report: &mut Report, random: &mut RandomNumbers, slots: &Slots) -> Option<i64> {
        let values: Vec<_> = self.arguments.iter().map(|&(value, _)| value).collect();
        let scaled = |wave: fn(f64) -> f64| {
            let exact = wave(((values[0] % 3600) as f64 / 10.0).to_radians()) * values[1] as f64;
            // Platforms differ in the last bit, which must not decide how an exact half rounds.
            ((exact * 1e6).round() / 1e6).round() as i64
        };
        Some(match self.name {
            "LO" => values[0] & 0xFF,
            "HI" => values[0] >> 8 & 0xFF,
            "MIN" => *values.iter().min()?,
            "MAX" => *values.iter().max()?,
            "AVG" => values.iter().sum::<i64>() / values.len() as i64,
            "SIN" => scaled(f64::sin),
            "COS" => scaled(f64::cos),
            "TAN" => scaled(f64::tan),
            "RANDOM" => random.next_between(values[0], values[1], values.get(2).copied()),
            name => {
                let (width, height) = picture_size(report, slots, self.arguments[0])?;
                (if name == "PICTURE_W" { width } else { height }) as i64
            }
        })
    }

    pub(super) fn string(&self, report: &mut Report) -> Option<Vec<u8>> {
        let (value, (digits, digits_at)) = (self.arguments[0].0 as i32, self.arguments[1]);
        let width = digits.unsigned_abs() as usize;
        if width > 255 {
            let message = format!("`digits` is {digits}, but must be -255..255");
            return report.fail(Code::OutOfRange.at(digits_at, message).help("0 gives as many digits as are needed"));
        }
        let zeros = if digits > 0 { width } else { 0 };
        let digits = match self.name {
            "HEXSTR" => format!("{value:0zeros$X}"),
            "BINSTR" => format!("{value:0zeros$b}"),
            _ => format!("{value:0zeros$}"),
        };
        Some(format!("{digits:>width$}").into_bytes())
    }
}

fn picture_size(report: &mut Report, slots: &Slots, (number, at): (i64, Location)) -> Option<(usize, usize)> {
    let valid = u8::try_from(number).ok();
    if !valid.map_or(slots.possibly_lost.pictures, |number| slots.is_defined(Slot::Picture(number))) {
        let message = format!("picture {number} is not defined");
        return report.fail(Code::UndefinedName.at(at, message).help("put its `Picture:` line above this one"));
    }
    slots.program().picture(valid?).map(|picture| (picture.width(), picture.height()))
}
