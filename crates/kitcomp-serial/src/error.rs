use miette::Diagnostic;
use thiserror::Error;

/// Trouble with a port or a unit.
#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum UnitError {
    #[error("there is no such port as {port}")]
    #[diagnostic(help("{found}; choose one with --port, or try `--port sim`"))]
    NoSuchPort { port: String, found: String },

    #[error("no permission to open {port}")]
    #[diagnostic(help("on Linux, join the group that owns it, usually `dialout` or `uucp`, and log in again"))]
    NoPermission { port: String },

    #[error("{port} is busy")]
    #[diagnostic(help("close the program that has it open, such as a terminal, ModemManager or another kitcomp"))]
    Busy { port: String },

    #[error("{port} cannot be used as a serial port: {reason}")]
    #[diagnostic(help("{}", unusable_help(port)))]
    Unusable { port: String, reason: String },

    #[error("the unit does not answer at {baud} baud; nothing was written")]
    #[diagnostic(help(
        "check the cable, the power and the baud rate set on the unit (9600 from the factory), and that it has not been \
         deselected; a cable with only three wires needs `--flow none`"
    ))]
    Silence { baud: u32 },

    #[error("CTS is held off, so nothing can be sent")]
    #[diagnostic(help(
        "check the unit's power and the cable's handshake wires; a cable with only three wires needs `--flow none`"
    ))]
    HeldOff,

    #[error("the connection was lost midway: {0}")]
    #[diagnostic(help(
        "check the cable and the power, then run the same command again; if a burn was cut, that repairs it"
    ))]
    Lost(String),

    #[error("the unit answers, but its programming protocol is not the one we know; nothing was changed in its EEPROM")]
    #[diagnostic(help(
        "the vendor never published the KIT's protocol, and ours is a guess; `kitcomp run` and `kitcomp send` \
         work, since they use published commands only"
    ))]
    UnknownProtocol,

    #[error("the EEPROM holds something that kitcomp did not write; nothing was changed")]
    #[diagnostic(help(
        "it may be the only copy; `--force` saves all of it to a file in the current folder, then burns over it, \
         and `kitcomp restore` brings it back"
    ))]
    ForeignContent,

    #[error("the EEPROM is write-protected: it still holds its old bytes")]
    #[diagnostic(help("lift the write protection ({switch}) and run the command again"))]
    WriteProtected { switch: &'static str },

    #[error("the read-back is wrong: address ${address:04X} holds ${found:02X}, not ${expected:02X}")]
    #[diagnostic(help(
        "try again at a lower baud rate; if the address stays the same, the EEPROM is worn, or smaller than the image"
    ))]
    WrongReadBack { address: usize, expected: u8, found: u8 },

    #[error("the line is too noisy: the unit's answers keep coming wrong")]
    #[diagnostic(help(
        "try a lower baud rate, a shorter cable or, on a KIT, `--flow none`, and run the command again"
    ))]
    Noisy,

    #[error("the unit keeps refusing packets")]
    #[diagnostic(help(
        "bytes arrive damaged, or a macro keeps it busy; try a lower baud rate, or switch it on with pin 13 (DPOM) at \
         ground, and run the command again"
    ))]
    Refused,

    #[error("this is not the unit that was expected: {0}; nothing was written")]
    #[diagnostic(help("check that the source's model line, or `--model`, names the display that is connected"))]
    WrongUnit(String),

    #[error("the unit reports the CRC ${found:04X} after the burn, not ${expected:04X}")]
    #[diagnostic(help(
        "its EEPROM does not hold the image; try a lower baud rate or another cable, and run the command again"
    ))]
    WrongChecksum { expected: u16, found: u16 },

    #[error(
        "another program{} has {port} open, and a second reader takes the unit's answers",
        program.as_ref().map(|name| format!(" ({name})")).unwrap_or_default()
    )]
    #[diagnostic(help("close it, then run the same command again; if a burn was cut, that repairs it"))]
    Shared { port: String, program: Option<String> },

    #[error("the adapter echoes: every byte that is sent comes straight back; nothing was written")]
    #[diagnostic(help(
        "switch off the local echo of a two-wire RS-485 adapter; else look for a loopback plug, or a short between the \
         sending and the receiving wire"
    ))]
    Echo,

    #[error(
        "the unit does not answer at {}; nothing was written",
        baud.map_or("any baud rate".to_owned(), |baud| format!("{baud} baud"))
    )]
    #[diagnostic(help(
        "check the power, and the wires to pin 10 (RxD) and pin 11 (TxD), which have 5 V levels, not those of RS-232. Pins 6 \
         to 8 set the baud rate, 115200 if left open. A unit with an address needs it in the source. If its start-up \
         macro never ends, {bypass} and switch it on again"
    ))]
    SilentEdip { baud: Option<u32>, bypass: &'static str },

    #[error("the file was sent, but the unit has not answered since")]
    #[diagnostic(help(
        "check the cable and the power, then run the same command again. If the new start-up macro never ends, \
         {bypass} and switch the unit on again first"
    ))]
    SilentAfterRestart { bypass: &'static str },

    #[error("the unit answers, but sends no whole hard copy in the form that we know")]
    #[diagnostic(help(
        "try a lower baud rate; if that does not help, its firmware may send the other form that the datasheet describes"
    ))]
    NoHardCopy,
}

fn unusable_help(port: &str) -> &'static str {
    if port.starts_with("tcp://") {
        "check the address, and that the simulator or the device server runs there; a device server must be in raw mode"
    } else {
        "`kitcomp ports` lists the serial ports"
    }
}

impl UnitError {
    pub(crate) fn fell_silent() -> Self {
        Self::Lost("the unit has stopped answering".to_owned())
    }

    pub(crate) fn write_protected(model: &kitcomp_device::Model) -> Self {
        Self::WriteProtected { switch: model.write_protection().unwrap_or("see the unit's datasheet") }
    }
}
