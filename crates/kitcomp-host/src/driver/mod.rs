//! A plan as one C99 header, which does on a microcontroller what a [`Player`](crate::Player) does.
//!
//! The C code is in the `.h` files here, with `prefix_` and `PREFIX_` for the header's prefix. All its
//! own names are in lower case, so that no constant of a source can take one.

mod data;

use std::collections::BTreeMap;
use std::fmt::Write;

use kitcomp_bitmap::Packing;
use kitcomp_device::{MAX_CALL_DEPTH, MacroKind};
use kitcomp_eeprom::Names;
use kitcomp_export::{Prefix, c_header};

use self::data::Data;
use crate::Plan;
use crate::registers::Register;
use crate::step::Step;

/// On an AVR no array may reach 32 kB, so longer data is in several.
const PAGE: usize = 16 << 10;
/// The sizes of a longer text may not fit a microcontroller's `int`.
const LONG_TEXT: usize = 200;
/// Names that the header, or that of `--emit c`, has another use for.
const RESERVED: [&str; 4] = ["IMPLEMENTATION", "PATIENCE", "PIXELS_X", "PIXELS_Y"];

/// The header's text. Of a source's text only letters and digits go into it, so there is nothing to escape.
pub fn driver(plan: &Plan, names: &Names, prefix: &Prefix) -> String {
    let upper = prefix.upper();
    let named = |code: &str| {
        let parts: Vec<_> = code.split("prefix_").map(|part| part.replace("PREFIX_", &format!("{upper}_"))).collect();
        parts.join(&format!("{prefix}_"))
    };
    let interface = format!("{}{}", constants(names, &upper), named(include_str!("interface.h")));
    format!(
        "/* Plays macros on a {} whose EEPROM is not burned. Made by kitcomp; edit the source, not this file.\n   \
         In one of the files that include this, define {upper}_IMPLEMENTATION first. Call the functions from one\n   \
         thread, or with interrupts that would call them held off. */\n{}\n#ifdef {upper}_IMPLEMENTATION\n{}#endif\n",
        plan.model,
        prefix.guarded("DRIVER_H", &interface),
        prefix.guarded("DRIVER_CODE", &named(&implementation(plan))),
    )
}

/// Each constant by its own name, and those that number something as `--emit c` spells them too.
fn constants(names: &Names, upper: &str) -> String {
    let slots = c_header::c_names(names).into_iter();
    let mut defined: BTreeMap<String, Option<i32>> =
        slots.map(|(slot, name)| (name.to_ascii_uppercase(), slot.number().map(i32::from))).collect();
    let mut own: BTreeMap<String, Option<i32>> = BTreeMap::new();
    for (name, value) in &names.constants {
        let spelled = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_ascii_uppercase();
        // Two names that C would spell alike name nothing.
        own.entry(spelled).and_modify(|known| *known = known.filter(|known| known == value)).or_insert(Some(*value));
    }
    own.retain(|name, _| !RESERVED.contains(&name.as_str()) && !defined.contains_key(name));
    defined.extend(own);
    let lines = defined.into_iter().filter_map(|(name, value)| match value? {
        value @ 0.. => Some(format!("#define {upper}_{name} {value}\n")),
        value => Some(format!("#define {upper}_{name} ({value})\n")),
    });
    let lines: String = lines.collect();
    if lines.is_empty() { lines } else { lines + "\n" }
}

fn implementation(plan: &Plan) -> String {
    let draws = plan.steps().any(|step| matches!(step, Step::Set(Register::ZoomX, _)));
    let (has_keys, data) = (plan.model.touch_fields() > 0, Data::of(plan, draws));
    let parts = [
        (true, &facts(plan, &data, draws)[..]),
        (true, include_str!("flash.h")),
        (true, &arrays(&data)),
        (true, include_str!("state.h")),
        (draws, include_str!("glyphs.h")),
        (has_keys, include_str!("menu.h")),
        (draws, include_str!("writing.h")),
        (has_keys, include_str!("keys.h")),
        (true, include_str!("macros.h")),
    ];
    parts.iter().filter(|(is_needed, _)| *is_needed).map(|&(_, code)| code).collect::<Vec<_>>().join("\n")
}

fn facts(plan: &Plan, data: &Data, draws: bool) -> String {
    let model = plan.model;
    let facts = [
        ("width", model.width.into()),
        ("height", model.height.into()),
        ("max_depth", MAX_CALL_DEPTH),
        ("input_mask", (1 << model.ports.value) - 1),
        ("has_keys", (model.touch_fields() > 0).into()),
        ("has_port_macros", plan.has_any(MacroKind::Port).into()),
        ("draws", draws.into()),
        ("first_spare", plan.spare_codes[0].into()),
        ("second_spare", plan.spare_codes[1].into()),
        ("address_len", data.address_len),
    ];
    let mut code: String = facts.iter().map(|(name, value)| format!("#define prefix_{name} {value}\n")).collect();
    let picture_len = match model.packing.value {
        Packing::Blv => "((height) + 7u) / 8u * (width)",
        Packing::Blh | Packing::BlhMirrored => "((width) + 7u) / 8u * (height)",
    };
    let _ = writeln!(code, "#define prefix_picture_len(width, height) ({picture_len})\n");
    for (name, address) in &data.labels {
        let _ = writeln!(code, "#define prefix_{name} {address}u");
    }
    let has_long_text = plan.steps().any(|step| matches!(step, Step::Write(writing) if writing.text.len() > LONG_TEXT));
    let (at, size) =
        (if data.address_len > 2 { "unsigned long" } else { "unsigned" }, if has_long_text { "long" } else { "int" });
    code + &format!("\ntypedef {at} prefix_at;\ntypedef {size} prefix_size;\n")
}

/// The data, and the function that reads it.
fn arrays(data: &Data) -> String {
    let (mut code, mut reader) = (String::new(), String::new());
    let comments: BTreeMap<usize, &String> = data.parts.iter().map(|(address, what)| (*address, what)).collect();
    for (page, bytes) in data.bytes.chunks(PAGE).enumerate() {
        let start = page * PAGE;
        let _ = write!(code, "static const prefix_u8 prefix_page_{page}[{}] prefix_flash = {{", bytes.len());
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
            0 => "return prefix_fetch(prefix_page_0 + at);".to_owned(),
            _ => format!("if (at >= {start}u) return prefix_fetch(prefix_page_{page} + (at - {start}u));"),
        };
        reader = format!("    {fetch}\n{reader}");
    }
    format!("{code}static prefix_u8 prefix_data(prefix_at at) {{\n{reader}}}\n")
}
