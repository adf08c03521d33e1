//! Command lines whose command is mistyped or misplaced.
//!
//! `kitcomp FILE` needs no command, so clap takes any unknown word for a file, and then blames what follows it.

use std::ffi::OsString;
use std::path::Path;

use clap::Command;
use kitcomp_compiler::nearest;

use crate::failure::Failure;

/// What other tools call a job, and what kitcomp calls it.
const SYNONYMS: [(&[&str], &str); 9] = [
    (&["compile", "make", "export"], "build"),
    (&["flash", "program", "write", "download"], "burn"),
    (&["lint", "validate"], "check"),
    (&["format"], "fmt"),
    (&["show", "view"], "preview"),
    (&["simulate", "simulator", "emulate"], "sim"),
    (&["disassemble", "dump"], "inspect"),
    (&["version"], "--version"),
    (&["/?", "?"], "--help"),
];

/// The real cause, if it is one of these slips. `is_accepted` says whether clap could read the arguments.
pub(crate) fn diagnose(program: &Command, arguments: &[OsString], is_accepted: bool) -> Option<Failure> {
    let words: Vec<_> = arguments.iter().skip(1).map(|word| word.to_string_lossy()).collect();
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    let is_command = |word: &str| word == "help" || program.find_subcommand(word).is_some();
    match words[..] {
        ["help", topic, ..] if !is_command(topic) && !topic.starts_with('-') => return Some(unknown(program, topic)),
        [first, ..] if is_command(first) => return None,
        _ => {}
    }
    let operands = operands(program, &words);
    let first = *operands.first()?;
    let is_file = |word: &str| Path::new(word).is_file();
    if let Some(command) = operands.iter().find(|word| is_command(word) && !is_file(word)) {
        let help = format!("write `kitcomp {command}`, and then the file and the options");
        return Some(Failure::usage(format_args!("the command `{command}` must come first"), help));
    }
    // A lone word that is like no command is reported as a missing file.
    let is_word = !is_accepted && !first.contains(['.', '/', '\\']);
    if !is_file(first) && (is_word || meant(program, first).is_some()) {
        return Some(unknown(program, first));
    }
    let second = *operands.get(1).filter(|_| !is_accepted)?;
    Some(Failure::usage(
        format_args!("`{first}` and `{second}` are two files, and kitcomp builds one source at a time"),
        "run it once for each, or put quotes around a name with a space in it. `kitcomp check` takes several",
    ))
}

fn unknown(program: &Command, word: &str) -> Failure {
    let help = match meant(program, word) {
        Some(command) => format!("did you mean `kitcomp {command}`?"),
        None => "`kitcomp --help` lists the commands".to_owned(),
    };
    Failure::usage(format_args!("there is no command `{word}`"), help)
}

fn meant<'a>(program: &'a Command, word: &str) -> Option<&'a str> {
    let word = word.to_lowercase();
    let names = || program.get_subcommands().flat_map(Command::get_name_and_visible_aliases).chain(["help"]);
    let synonym = SYNONYMS.iter().find(|(others, _)| others.contains(&word.as_str())).map(|&(_, name)| name);
    let is_shortened = |name: &&str| word.len() >= 3 && name.starts_with(&word);
    // `build.kmc` is a file, however much it looks like a command.
    let similar = || names().find(is_shortened).or_else(|| nearest(&word, names())).filter(|_| !word.contains('.'));
    synonym.or_else(similar)
}

/// The words that are neither options nor their values. After an unknown option nothing is certain, so they end there.
fn operands<'a>(program: &Command, words: &[&'a str]) -> Vec<&'a str> {
    let (mut words, mut operands) = (words.iter().copied(), Vec::new());
    while let Some(word) = words.next() {
        let Some(name) = word.strip_prefix('-') else {
            operands.push(word);
            continue;
        };
        let mut options = program.get_arguments();
        let (option, has_value) = match name.strip_prefix('-') {
            Some(long) => (options.find(|option| option.get_long() == long.split('=').next()), long.contains('=')),
            None => {
                (options.find(|option| option.get_short().is_some_and(|short| name.starts_with(short))), name.len() > 1)
            }
        };
        let Some(option) = option else { break };
        if option.get_action().takes_values() && !has_value {
            words.next();
        }
    }
    operands
}
