//! A plan as one C99 header, which does on a microcontroller what a [`Player`](crate::Player) does.
//!
//! The C code is in the `.h` files here. `prefix_` and `PREFIX_` start its public names, and `inner_` its private ones.

mod cases;
mod data;
mod encoder;
mod numbering;
mod templates;

use std::collections::BTreeMap;
use std::fmt::Write;

use kitcomp_bitmap::Packing;
use kitcomp_device::MacroKind;
use kitcomp_eeprom::Names;
use kitcomp_eeprom::template::Template;
use kitcomp_export::{Prefix, c_header};

use self::data::Data;
use self::encoder::Encoder;
use self::numbering::define;
use self::templates::{CALL_TAG, Templates};
use crate::Plan;
use crate::c_names::{constants, named};
use crate::plan::Cover;
use crate::protocol::{POWER_ON, Questions, RELEASE};
use crate::registers::Register;
use crate::step::Step;

/// On an AVR no array may reach 32 kB, so longer data is in several.
pub(crate) const PAGE: usize = 16 << 10;
/// The sizes of a longer text may not fit a microcontroller's `int`.
const LONG_TEXT: usize = 200;
/// Names that the header has its own use for.
const RESERVED: [&str; 9] = [
    "PATIENCE",
    "WAITING_BYTES",
    "ERROR_AWAY",
    "ERROR_BUSY",
    "ERROR_VALUE",
    "NEWS_READY",
    "NEWS_AWAY",
    "NEWS_PACED",
    "NEWS_REFUSED",
];

/// For a source with a constant of this name, unless the application has defined the name first.
const PATIENCE_AS_CONSTANT: &str = "#ifndef PREFIX_PATIENCE\n#define PREFIX_PATIENCE PREFIX_CONSTANT_PATIENCE\n\
                                    #define inner_patience inner_default_patience\n#endif\n\n";

/// Which parts of the C code a program needs.
#[derive(Clone, Copy)]
struct Needs {
    keys: bool,
    /// Whether the driver draws some texts itself.
    draws: bool,
    /// The same for the terminal.
    types: bool,
    templates: bool,
}

impl Needs {
    fn registers(self) -> usize {
        match self {
            Self { types: true, .. } => Register::ALL.len(),
            Self { draws: true, .. } => Register::TerminalFont as usize,
            _ => Register::ZoomX as usize,
        }
    }

    /// The bytes for waiting orders and for the history, so that an AVR needs 128 bytes of RAM at most.
    fn queue_bytes(self) -> (usize, usize) {
        match self {
            Self { templates: false, .. } => (16, 10),
            Self { types: true, .. } => (14, 6),
            Self { draws: true, .. } => (16, 10),
            _ => (28, 10),
        }
    }
}

/// The header's text, for a program without templates.
pub fn driver(plan: &Plan, names: &Names, prefix: &Prefix) -> String {
    driver_with_templates(plan, names, &[], prefix)
}

/// The header's text, with a function for each template that a driver can fill in.
pub fn driver_with_templates(plan: &Plan, names: &Names, templates: &[Template], prefix: &Prefix) -> String {
    let (mut plan, upper) = (plan.clone(), prefix.upper());
    let templates = Templates::lower(&mut plan, templates);
    let constants = constants(names, &upper, &RESERVED);
    let has_patience = constants.contains(&format!("#define {upper}_CONSTANT_PATIENCE "));
    let interface = include_str!("interface.h").replace("/* TEMPLATES */\n", &templates.functions().declarations());
    let interface = format!(
        "/* Plays macros on a {} whose EEPROM is not burned. In one of the files that include this, define\n   \
         {upper}_IMPLEMENTATION first. Call the functions from one thread, or with interrupts that would call them\n   \
         held off. */\n\n{constants}{}",
        plan.model,
        named(&[if has_patience { PATIENCE_AS_CONSTANT } else { "" }, &interface].concat(), prefix),
    );
    format!(
        "{}{}\n#ifdef {upper}_IMPLEMENTATION\n{}#endif\n",
        c_header::BANNER,
        prefix.guarded("DRIVER_H", &interface),
        prefix.guarded("DRIVER_CODE", &named(&implementation(&plan, &templates), prefix)),
    )
}

fn implementation(plan: &Plan, templates: &Templates) -> String {
    let functions = templates.functions();
    let steps = || plan.steps().chain(templates.steps());
    let needs = Needs {
        keys: plan.model.touch_fields() > 0,
        draws: steps().any(|step| matches!(step, Step::Write(_) | Step::Type { .. })),
        types: steps().any(|step| matches!(step, Step::Type { .. })),
        templates: functions.iter().next().is_some(),
    };
    let data = Data::of(plan, templates, needs);
    let parts = [
        (true, &numbering::shared_facts()[..]),
        (true, &facts(plan, &data, needs)),
        (true, include_str!("flash.h")),
        (true, &arrays(&data.encoder)),
        (needs.templates, &functions.support()),
        (!needs.templates, &define("has_texts", 0)),
        (true, include_str!("state.h")),
        (true, include_str!("data.h")),
        (needs.keys, include_str!("senses.h")),
        (needs.keys, include_str!("line.h")),
        (needs.keys, include_str!("outputs.h")),
        (needs.keys, include_str!("answers.h")),
        (needs.keys, include_str!("history.h")),
        (true, include_str!("calls.h")),
        (needs.draws || functions.has_texts(), include_str!("texts.h")),
        (needs.draws, include_str!("glyphs.h")),
        (needs.types, include_str!("terminal.h")),
        (needs.keys, include_str!("menu.h")),
        (needs.draws, include_str!("writing.h")),
        (true, include_str!("steps.h")),
        (true, include_str!("jobs.h")),
        (true, include_str!("main.h")),
        (needs.templates, include_str!("templates.h")),
        (needs.templates, &functions.definitions(|index| (index + 1).to_string())),
    ];
    parts.iter().filter(|(is_needed, _)| *is_needed).map(|&(_, code)| code).collect::<Vec<_>>().join("\n")
}

/// The `#define`s and types that depend on the program.
fn facts(plan: &Plan, data: &Data, needs: Needs) -> String {
    let (model, address_len) = (plan.model, data.encoder.address_len);
    let mark_len = Questions::new(plan).mark_head.len() + 1;
    let has_many_macros = plan.macros.len() > 1 << u8::BITS;
    let (waiting_bytes, history_bytes) = needs.queue_bytes();
    let macros_before = |cover| plan.macros.keys().filter(|&&slot| plan.cover(slot) < cover).count();
    let numbers = [
        ("width", model.width.into()),
        ("height", model.height.into()),
        ("port_mask", (1 << model.ports.value) - 1),
        ("has_keys", needs.keys.into()),
        ("draws", needs.draws.into()),
        ("types", needs.types.into()),
        ("has_templates", needs.templates.into()),
        ("has_pictures", (!plan.pictures.is_empty()).into()),
        ("has_port_macros", plan.has_any(MacroKind::Port).into()),
        ("has_release_macro", plan.has_macro(MacroKind::Touch, RELEASE).into()),
        ("spare_code", plan.spare_code.into()),
        ("address_len", address_len),
        ("registers", needs.registers()),
        ("waiting_bytes", waiting_bytes),
        ("max_history", if has_many_macros { history_bytes / 2 } else { history_bytes }),
        ("macros_without_drawing", data.macros_without_drawing),
        ("macros_before_hiding", macros_before(Cover::Hides)),
        ("macros_before_copying", macros_before(Cover::Copies)),
        ("power_on_copies", (plan.cover(POWER_ON) == Cover::Copies).into()),
        ("has_address", plan.address.is_some().into()),
        ("tag_call", CALL_TAG),
        ("call_len", 1 + usize::from(needs.templates)),
    ];
    let lengths = [
        ("mark_len", mark_len),
        ("paced_batch_len", model.receive_buffer.value - mark_len),
        ("bytes_between_polls", plan.bytes_between_polls),
    ];
    let mut code = numbers.map(|(name, value)| define(name, value)).concat();
    let unsigned = lengths.into_iter().chain(data.labels.iter().map(|(name, address)| (name.as_str(), *address)));
    code.extend(unsigned.map(|(name, value)| define(name, format_args!("{value}u"))));
    code += &define(
        "picture_len(width, height)",
        match model.packing.value {
            Packing::Blv => "(((height) + 7u) / 8u * (width))",
            Packing::Blh | Packing::BlhMirrored => "(((width) + 7u) / 8u * (height))",
        },
    );
    let has_long_text = plan.steps().any(|step| matches!(step, Step::Write(writing) if writing.text.len() > LONG_TEXT));
    let types = [
        ("at", if address_len > 2 { "unsigned long" } else { "unsigned" }),
        ("size", if has_long_text { "long" } else { "int" }),
        ("entry", if has_many_macros { "unsigned short" } else { "unsigned char" }),
    ];
    code + "\n" + &types.map(|(name, meaning)| format!("typedef {meaning} inner_{name};\n")).concat()
}

/// The data, and the function that reads it.
fn arrays(data: &Encoder) -> String {
    let (mut code, mut reader) = (String::new(), String::new());
    let comments: BTreeMap<usize, &String> = data.parts.iter().map(|(address, what)| (*address, what)).collect();
    for (page, bytes) in data.bytes.chunks(PAGE).enumerate() {
        let start = page * PAGE;
        let _ = write!(code, "static const inner_u8 inner_page_{page}[{}] inner_flash = {{", bytes.len());
        let mut column = 0;
        for (address, byte) in (start..).zip(bytes) {
            if let Some(what) = comments.get(&address) {
                let _ = write!(code, "\n    /* {what} */");
                column = 0;
            }
            let _ = write!(code, "{}0x{byte:02X},", if column % 16 == 0 { "\n    " } else { " " });
            column += 1;
        }
        code += "\n};\n\n";
        let fetch = match page {
            0 => "return inner_fetch(inner_page_0 + at);".to_owned(),
            _ => format!("if (at >= {start}u) return inner_fetch(inner_page_{page} + (at - {start}u));"),
        };
        reader = format!("    {fetch}\n{reader}");
    }
    format!("{code}static inner_u8 inner_stored(inner_at at) {{\n{reader}}}\n")
}
