use std::collections::BTreeMap;
use std::path::PathBuf;

use kitcomp_compiler::{Compilation, Files, Occurrence, Symbol};
use kitcomp_syntax::Span;
use lsp_types::Range;

use crate::names::Name;
use crate::templates::TemplateText;
use crate::uri::Location;
use crate::workspace::Cursor;

/// On the `HOME` of `#MN HOME`, both the constant and the macro that it numbers.
pub(crate) fn definitions(cursor: &Cursor) -> Vec<Location> {
    match Name::at(cursor) {
        Some(Name::Parameter(_, _, declared)) => return Vec::from_iter(cursor.workspace.locate(cursor.file, declared)),
        Some(Name::Template(name)) => {
            let template = TemplateText::find(cursor.project, &name);
            return Vec::from_iter(template.and_then(|template| cursor.workspace.locate(template.file, template.name)));
        }
        Some(Name::Constant(_)) | None => {}
    }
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
    let name = Name::at(cursor);
    let symbol =
        name.as_ref().and_then(Name::symbol).or_else(|| cursor.meanings().first().map(|meaning| &meaning.symbol));
    let recorded = |defines| {
        let matching =
            cursor.project.occurrences.iter().filter(|other| Some(&other.symbol) == symbol && other.defines == defines);
        matching.filter_map(|other| cursor.locate(other.location)).collect::<Vec<_>>()
    };
    let (definitions, uses) = match name {
        Some(Name::Template(_) | Name::Parameter(..)) => (definitions(cursor), Vec::new()),
        Some(Name::Constant(_)) | None => (recorded(true), recorded(false)),
    };
    let mut found = match &name {
        Some(name) => {
            mentions(cursor, &sharers(cursor, name), name).into_iter().map(|mention| mention.location).collect()
        }
        None => [&definitions[..], &uses].concat(),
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

/// Each place where a name stands: in the cursor's project, and in its [`sharers`].
pub(crate) fn mentions(cursor: &Cursor, sharers: &[Compilation], name: &Name) -> Vec<Mention> {
    let mut found = BTreeMap::new();
    for project in std::iter::once(cursor.project).chain(sharers) {
        add_mentions(cursor, project, name, &mut found);
    }
    found.into_values().collect()
}

/// The sources, open or not, that have one of this project's files in which the name stands.
pub(crate) fn sharers(cursor: &Cursor, name: &Name) -> Vec<Compilation> {
    let workspace = cursor.workspace;
    let files = cursor
        .project
        .sources
        .iter()
        .map(|(_, file)| file)
        .filter(|file| name.spans_in(cursor.project, file).next().is_some());
    let paths: Vec<_> = files.map(|file| workspace.identity(&file.path)).collect();
    let projects = workspace.sources_near(&cursor.file.path).into_iter().map(|main| workspace.compile(&main));
    projects.filter(|project| paths.iter().any(|path| workspace.file_in(project, path).is_some())).collect()
}

fn add_mentions(cursor: &Cursor, project: &Compilation, name: &Name, found: &mut BTreeMap<(PathBuf, Span), Mention>) {
    for (_, file) in project.sources.iter() {
        for span in name.spans_in(project, file) {
            let glued = file.text[..span.start()].ends_with(|c: char| c.is_ascii_alphabetic());
            let mention = cursor.workspace.locate(file, span).map(|location| Mention { location, glued });
            found.extend(mention.map(|mention| ((cursor.workspace.identity(&file.path), span), mention)));
        }
    }
}
