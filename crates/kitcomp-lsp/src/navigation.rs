use std::collections::BTreeMap;
use std::path::PathBuf;

use kitcomp_compiler::{Compilation, Files, Occurrence, SourceFile, Symbol};
use kitcomp_syntax::Span;
use lsp_types::Range;

use crate::uri::Location;
use crate::words;
use crate::workspace::Cursor;

/// On the `HOME` of `#MN HOME`, both the constant and the macro that it numbers.
pub(crate) fn definitions(cursor: &Cursor) -> Vec<Location> {
    let all = &cursor.project.occurrences;
    let definition = |used: &Occurrence| {
        let defines = |other: &&Occurrence| other.defines && other.symbol == used.symbol;
        let found = match &used.symbol {
            Symbol::File(path) => return Some(Location { uri: cursor.workspace.uri(path)?, range: Range::default() }),
            Symbol::Slot(_) if !used.defines => all.iter().find(defines),
            // The value comes from the last place that set it.
            Symbol::Constant(_) | Symbol::StringConstant(_) => {
                all[..=all.iter().position(|other| std::ptr::eq(other, used))?].iter().rfind(defines)
            }
            Symbol::Slot(_) | Symbol::Command(_) => None,
        };
        cursor.locate(found?.location)
    };
    cursor.meanings().into_iter().filter_map(definition).collect()
}

pub(crate) fn references(cursor: &Cursor, with_definitions: bool) -> Vec<Location> {
    let constant = words::at(cursor).and_then(|word| word.constant(&cursor.file.text));
    let Some(symbol) = constant.clone().or_else(|| cursor.meanings().first().map(|meaning| meaning.symbol.clone()))
    else {
        return Vec::new();
    };
    let recorded = |defines| {
        let matching =
            cursor.project.occurrences.iter().filter(|other| other.symbol == symbol && other.defines == defines);
        matching.filter_map(|other| cursor.locate(other.location)).collect::<Vec<_>>()
    };
    let (definitions, uses) = (recorded(true), recorded(false));
    let mut found = if constant.is_some() {
        mentions(cursor, &sharers(cursor, &symbol), &symbol).into_iter().map(|mention| mention.location).collect()
    } else {
        [&definitions[..], &uses].concat()
    };
    found.retain(|location| with_definitions || !definitions.contains(location) || uses.contains(location));
    found.dedup();
    found
}

pub(crate) struct Mention {
    pub(crate) location: Location,
    /// Whether a command's letters stand right before it.
    pub(crate) glued: bool,
}

/// Each place where a constant's name stands: in the cursor's project, and in its [`sharers`].
pub(crate) fn mentions(cursor: &Cursor, sharers: &[Compilation], constant: &Symbol) -> Vec<Mention> {
    let mut found = BTreeMap::new();
    for project in std::iter::once(cursor.project).chain(sharers) {
        add_mentions(cursor, project, constant, &mut found);
    }
    found.into_values().collect()
}

/// The sources, open or not, that have one of this project's files in which the constant stands.
pub(crate) fn sharers(cursor: &Cursor, constant: &Symbol) -> Vec<Compilation> {
    let workspace = cursor.workspace;
    let files = cursor
        .project
        .sources
        .iter()
        .map(|(_, file)| file)
        .filter(|file| spans_of(cursor.project, file, constant).next().is_some());
    let paths: Vec<_> = files.map(|file| workspace.identity(&file.path)).collect();
    let projects = workspace.sources_near(&cursor.file.path).into_iter().map(|main| workspace.compile(&main));
    projects.filter(|project| paths.iter().any(|path| workspace.file_in(project, path).is_some())).collect()
}

pub(crate) fn spans_of(project: &Compilation, file: &SourceFile, constant: &Symbol) -> impl Iterator<Item = Span> {
    words::of_file(file, project)
        .filter(move |word| word.constant(&file.text).as_ref() == Some(constant))
        .map(|word| word.span)
}

fn add_mentions(
    cursor: &Cursor,
    project: &Compilation,
    constant: &Symbol,
    found: &mut BTreeMap<(PathBuf, Span), Mention>,
) {
    for (_, file) in project.sources.iter() {
        for span in spans_of(project, file, constant) {
            let glued = file.text[..span.start()].ends_with(|c: char| c.is_ascii_alphabetic());
            let mention = cursor.workspace.locate(file, span).map(|location| Mention { location, glued });
            found.extend(mention.map(|mention| ((cursor.workspace.identity(&file.path), span), mention)));
        }
    }
}
