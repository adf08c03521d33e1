use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::commands::{
    build, check, decompile, fmt, font, inspect, listings, manual, preview, reference, restore, run, screens,
    screenshot, send, serve, sim, upload,
};
use crate::convert::{Bmp2Blh, Bmp2Blv};
use crate::failure::{self, Failure, Outcome};
use crate::source::SourceArgs;
use crate::watch::WatchedFiles;
use crate::{arguments, mistyped, overview};

/// Compile, check, preview and burn macros for Electronic Assembly's serial graphic LCDs
///
/// With only a FILE, kitcomp does what KITCOMP did: it builds FILE.eep, then burns it if a port is
/// declared or given. The KIT's image and burn protocol are kitcomp's own, because the vendor
/// published neither, and nothing has been tried on a physical unit.
#[derive(Parser)]
#[command(
    name = "kitcomp",
    version,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true
)]
#[command(after_help = "Examples:\n  kitcomp demo.kmc --port sim\n  kitcomp preview demo.kmc\n\n\
    Exit codes: 0 success, 1 bad input, 2 bad usage, 3 port or unit trouble")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    build_and_burn: upload::BuildAndBurn,
}

// A description is one short line, and a new command needs a place in the groups of `overview`.
// Only the chosen command's arguments are built. That happens after its description is set, so a
// doc comment on an `Args` struct would replace the description; those have plain comments.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Build an image or a C header; never opens a port
    #[command(after_help = "Example:\n  kitcomp build demo.kmc --map")]
    Build(build::Build),
    /// Burn a .eep or a .kmc into a unit's EEPROM
    #[command(
        visible_alias = "burn",
        after_help = "Example:\n  kitcomp burn demo.eep --port /dev/ttyUSB0 --baud 115200"
    )]
    Upload(upload::Upload),
    /// Burn back an EEPROM that a burn saved, and verify it
    #[command(after_help = "Example:\n  kitcomp restore eeprom-backup-1.bin --port /dev/ttyUSB0")]
    Restore(restore::Restore),
    /// Be a unit's host until Ctrl-C: answer its keys and show live values
    #[command(
        after_help = "Examples:\n  kitcomp run panel.kmc --port /dev/ttyUSB0 --watch\n  kitcomp run panel.kmc --port COM3 --json"
    )]
    Run(run::Run),
    /// Find the mistakes in files or folders; writes nothing
    #[command(after_help = "Examples:\n  kitcomp check\n  kitcomp check panel.kmc --deny-warnings")]
    Check(check::Check),
    /// Draw one screen, in the terminal or as a picture
    #[command(after_help = "Example:\n  kitcomp preview panel.kmc --step touch:53 --step wait:10 -o panel.png")]
    Preview(preview::Preview),
    /// Make a gallery of every screen, or compare the screens with one
    #[command(
        after_help = "Examples:\n  kitcomp screens panel.kmc -o screens\n  kitcomp screens panel.kmc --expect screens"
    )]
    Screens(screens::Screens),
    /// Operate a simulated unit in the browser, by hand or from your host
    #[command(after_help = "Examples:\n  kitcomp serve panel.kmc\n  kitcomp serve panel.kmc --line COM3 --baud 9600")]
    Serve(serve::Serve),
    /// Give your host a simulated unit to talk to, with no browser
    #[command(
        after_help = "Examples:\n  kitcomp sim panel.kmc --line tcp:4001 --log\n  kitcomp sim --model GE128-69 --eeprom unit.bin --show\n\n\
            It prints the port that the host should open. Without --line it makes a pseudo-terminal, or on Windows takes any TCP port."
    )]
    Sim(sim::Sim),
    /// Draw one macro on a unit, without burning anything
    #[command(after_help = "Example:\n  kitcomp send demo.kmc --macro 0 --port /dev/ttyUSB0 --watch")]
    Send(send::Send),
    /// Fetch a unit's screen as a picture
    #[command(after_help = "Example:\n  kitcomp screenshot --model GE128-69 --port /dev/ttyUSB0 -o screen.png")]
    Screenshot(screenshot::Screenshot),
    /// List an image, with its macros disassembled
    #[command(after_help = "Example:\n  kitcomp inspect demo.eep")]
    Inspect(inspect::Inspect),
    /// Turn an image back into a source with its fonts and pictures
    #[command(after_help = "Example:\n  kitcomp decompile OVEN.EEP -o oven")]
    Decompile(decompile::Decompile),
    /// Give sources one tidy layout, or convert them to UTF-8
    #[command(after_help = "Examples:\n  kitcomp fmt --check .\n  kitcomp fmt --to-utf8 .")]
    Fmt(fmt::Fmt),
    /// Show a font as a specimen sheet, or write it as .fxt
    #[command(
        after_help = "Examples:\n  kitcomp font INTERN8x16 -o specimen.png\n  kitcomp font DejaVuSans.ttf --height 14 -o heading.fxt"
    )]
    Font(font::Specimen),
    /// Run the language server on standard input and output
    #[command(after_help = "Example, as an editor's server command:\n  kitcomp lsp")]
    Lsp {
        #[command(flatten)]
        source: SourceArgs,
        /// Accepted because some editors pass it; there is no other way to connect
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// List the serial ports, without opening any
    #[command(after_help = "Example:\n  kitcomp ports")]
    Ports,
    /// List the display models
    #[command(after_help = "Example:\n  kitcomp models")]
    Models,
    /// List the display commands
    #[command(after_help = "Example:\n  kitcomp commands --model GE128-69")]
    Commands(reference::Commands),
    /// Explain a diagnostic code, or list them all
    #[command(after_help = "Example:\n  kitcomp explain W001")]
    Explain(listings::Explain),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  kitcomp completions bash > ~/.local/share/bash-completion/completions/kitcomp")]
    Completions(manual::Completions),
    /// Write the man pages into a folder
    #[command(after_help = "Example:\n  kitcomp man -o ~/.local/share/man/man1")]
    Man(manual::Man),
}

/// Runs the `kitcomp` program.
pub fn kitcomp() -> ExitCode {
    failure::finish(parse().and_then(|cli| cli.command.map_or_else(|| cli.build_and_burn.run(), Command::run)))
}

fn parse() -> Outcome<Cli> {
    let (mut program, arguments) = (overview::with_grouped_commands(Cli::command()), arguments::expanded());
    let parsed = program.try_get_matches_from_mut(&arguments).and_then(|matches| Cli::from_arg_matches(&matches));
    match mistyped::diagnose(&program, &arguments, parsed.is_ok()) {
        Some(failure) => Err(failure),
        None => Ok(parsed.unwrap_or_else(|error| error.exit())),
    }
}

fn serve_editor(source: &SourceArgs) -> Result<(), String> {
    let files = WatchedFiles::default();
    kitcomp_lsp::serve_watching(&files, source.options(), || files.take_change()).map_err(|error| error.to_string())
}

fn programs() -> [clap::Command; 3] {
    [Cli::command(), Bmp2Blv::command(), Bmp2Blh::command()]
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Build(command) => command.run(),
            Self::Upload(command) => command.run(),
            Self::Restore(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Preview(command) => command.run(),
            Self::Screens(command) => command.run(),
            Self::Serve(command) => command.run(),
            Self::Sim(command) => command.run(),
            Self::Send(command) => command.run(),
            Self::Screenshot(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Decompile(command) => command.run(),
            Self::Fmt(command) => command.run(),
            Self::Font(command) => command.run(),
            Self::Lsp { source, .. } => serve_editor(&source).map_err(|error| {
                Failure::input(
                    format_args!("the language server has stopped: {error}"),
                    "it is meant to be started by an editor",
                )
            }),
            Self::Ports => listings::ports(),
            Self::Models => listings::models(),
            Self::Commands(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Completions(command) => command.run(programs()),
            Self::Man(command) => command.run(programs()),
        }
    }
}
