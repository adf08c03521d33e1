//! The C driver for a burned eDIP, as one C99 header.
//!
//! The C code is in the `.h` files here. `prefix_` and `PREFIX_` start its public names, and `inner_` its private ones.

mod image;
mod templates;

use std::fmt::Write;

use kitcomp_device::edip::OPEN_PINS_ADDRESS;
use kitcomp_device::{ESC, MacroKind, Op};
use kitcomp_eeprom::edip::{self, packet};
use kitcomp_eeprom::template::Template;
use kitcomp_eeprom::{Image, Names, Request};
use kitcomp_export::Prefix;

use super::{replies, stored_commands};
use crate::c_names::{constants, named};
use crate::c_template::{CTemplates, array_rows};

/// Names that the header has its own use for.
const RESERVED: [&str; 14] = [
    "PACKET",
    "PACKET_TIMEOUT",
    "WITH_IMAGE",
    "ERROR_SILENT",
    "ERROR_REFUSED",
    "ERROR_UNSURE",
    "ERROR_VALUE",
    "ERROR_UNKNOWN",
    "ERROR_BURN",
    "EVENT_KEY",
    "EVENT_MENU",
    "EVENT_BAR",
    "EVENT_TOUCH",
    "EVENT_BYTE",
];

/// The header's text. `address` selects the unit on a line that several share.
pub fn driver(image: &Image, names: &Names, templates: &[Template], address: Option<u8>, prefix: &Prefix) -> String {
    let (upper, functions) = (prefix.upper(), CTemplates::new(templates));
    let interface = include_str!("interface.h").replace("/* TEMPLATES */\n", &functions.declarations());
    let interface = format!(
        "/* Talks to a burned {} in packets, over a UART, I2C or SPI. In one of the files that include this, define\n   \
         {upper}_IMPLEMENTATION first. Call the functions from one thread, and not from an interrupt. */\n\n{}{}",
        image.program.model,
        constants(names, &upper, &RESERVED),
        named(&interface, prefix),
    );
    let code: [&str; 9] = [
        &facts(image, &functions, address),
        include_str!("../../driver/flash.h"),
        &commands(image),
        include_str!("packets.h"),
        include_str!("replies.h"),
        include_str!("commands.h"),
        include_str!("calls.h"),
        &templates::code(&image.program, &functions),
        &image::code(image),
    ];
    format!(
        "{}{}\n#ifdef {upper}_IMPLEMENTATION\n{}#endif\n",
        kitcomp_export::c_header::BANNER,
        prefix.guarded("DRIVER_H", &interface),
        prefix.guarded("DRIVER_CODE", &named(&code.join("\n"), prefix)),
    )
}

/// A `#define` for each private name.
fn defines(values: &[(&str, usize)]) -> String {
    values.iter().fold(String::new(), |mut code, (name, value)| {
        let _ = writeln!(code, "#define inner_{name} {value}u");
        code
    })
}

/// The numbers of the protocol, of the model and of this source.
fn facts(image: &Image, functions: &CTemplates, address: Option<u8>) -> String {
    let model = image.program.model;
    let has = |op| {
        let mut in_templates = functions.iter().flat_map(|(_, stencils)| stencils).filter_map(|stencil| stencil.spec);
        stored_commands(&image.program).any(|command| command.spec.op == op) || in_templates.any(|spec| spec.op == op)
    };
    let [request_address, request_select, _] = packet::select(0);
    let bytes = [
        ("width", model.width),
        ("height", model.height),
        ("has_address", address.is_some().into()),
        ("address", address.unwrap_or_default()),
        ("open_pins_address", OPEN_PINS_ADDRESS),
        ("source_identifies", has(Op::Identify).into()),
        ("source_copies", has(Op::HardCopy).into()),
        ("esc", ESC),
        ("ack", packet::ACK),
        ("nak", packet::NAK),
        ("data", packet::DATA),
        ("control", packet::CONTROL),
        ("request_fetch", packet::FETCH[0]),
        ("request_repeat", packet::REPEAT[0]),
        ("request_levels", packet::BUFFER_LEVELS[0]),
        ("request_settings", packet::settings(0, 0)[0]),
        ("request_address", request_address),
        ("request_select", request_select),
        ("request_deselect", packet::deselect(0)[1]),
        ("reply_key", replies::KEY),
        ("reply_menu", replies::MENU),
        ("reply_bar", replies::BAR),
        ("reply_touch", replies::TOUCH),
        ("reply_identity", replies::IDENTITY),
        ("reply_receipt", replies::RECEIPT),
        ("reply_picture", replies::PICTURE[0]),
        ("reply_picture_second", replies::PICTURE[1]),
        ("identity_len", replies::IDENTITY_LEN),
        ("old_identity_len", replies::OLD_IDENTITY_LEN),
        ("last_bar", replies::LAST_BAR),
        ("last_phase", replies::LAST_PHASE),
    ];
    let words = [
        ("crc", edip::closing_crc(image).unwrap_or_default().into()),
        ("largest_body", packet::MAX_DATA),
        ("longest_write", Request::HEAD_LEN + Request::MAX_WRITE),
        // All data lies within 64 kB.
        ("address_len", size_of::<u16>()),
    ];
    defines(&bytes.map(|(name, value)| (name, value.into()))) + &defines(&words)
}

/// The driver's own commands. Those that end with a number are stored without it.
fn commands(image: &Image) -> String {
    let encode = |op, args: &[u8]| image.program.model.encode(op, args, &[]).unwrap_or_default();
    let without_number = |mut command: Vec<u8>| {
        command.pop();
        command
    };
    let commands = [
        ("identify", encode(Op::Identify, &[])),
        ("macro", without_number(encode(Op::Call(MacroKind::Normal), &[0]))),
        ("receipt", without_number(replies::receipt_command(0))),
    ];
    commands.iter().map(|(name, bytes)| array(&format!("{name}_command"), bytes)).collect()
}

/// An array that stays in an AVR's flash.
fn array(name: &str, bytes: &[u8]) -> String {
    format!("static const inner_u8 inner_{name}[] inner_flash = {{\n{}}};\n", array_rows(bytes))
}
