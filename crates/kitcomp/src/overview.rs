//! The list of commands in `kitcomp --help`, grouped by what a user wants to do.

use std::fmt::Write;

use clap::Command;

const GROUPS: [(&str, &[&str]); 6] = [
    ("Write and build a source", &["build", "check", "fmt", "font"]),
    ("Try it without a display", &["preview", "screens", "serve", "sim"]),
    ("Work with a real display", &["upload", "restore", "run", "send", "screenshot", "ports"]),
    ("Look into an image", &["inspect", "decompile"]),
    ("Look something up", &["models", "commands", "explain"]),
    ("Set up an editor or a shell", &["lsp", "completions", "man"]),
];

/// clap can only list all commands under one heading, so its list is hidden, and ours goes into the template.
pub(crate) fn with_grouped_commands(program: Command) -> Command {
    let (heading, literal) = (program.get_styles().get_header(), program.get_styles().get_literal());
    let mut list = String::new();
    for (title, names) in GROUPS {
        let _ = writeln!(list, "{heading}{title}:{heading:#}");
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let names = command.get_name_and_visible_aliases().join(", ");
            let _ = writeln!(list, "  {literal}{names:<12}{literal:#}  {}", command.get_about().unwrap_or_default());
        }
        list.push('\n');
    }
    let usage = format!("{literal}kitcomp{literal:#} [OPTIONS] <FILE>\n       {literal}kitcomp{literal:#} <COMMAND>");
    program
        .help_template(format!(
            "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{list}\
             `kitcomp COMMAND --help` explains one command. What follows is for `kitcomp FILE`.\n\n\
             {{all-args}}{{after-help}}"
        ))
        .override_usage(usage)
        .mut_subcommands(|command| command.hide(true))
}
