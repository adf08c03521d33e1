use std::collections::HashSet;

use kitcomp_compiler::{Compilation, PREDEFINED, Symbol, fold};
use kitcomp_device::Family;
use kitcomp_syntax::{Span, TokenKind, tokenize};
use lsp_types::TextEdit;
use serde_json::{Value, json};

use crate::names::Name;
use crate::navigation::{self, Mention};
use crate::templates::TemplateText;
use crate::words::{self, Word};
use crate::workspace::Cursor;

/// Renames a constant, a template or a parameter, or says why not.
pub(crate) fn rename(cursor: &Cursor, name: &str) -> Result<Value, String> {
    let (word, old) = words::at(cursor).zip(Name::at(cursor)).ok_or("only a constant or a template can be renamed")?;
    let whole = Span::new(0, name.len());
    if !tokenize(name, whole, Family::Kit).map(|token| (token.kind, token.span)).eq([(TokenKind::Name, whole)]) {
        return Err("a name is a letter, then letters, digits or `_`".to_owned());
    }
    let names = [word.span.of(&cursor.file.text), name];
    if let Some(predefined) =
        PREDEFINED.iter().find(|predefined| names.iter().any(|name| name.eq_ignore_ascii_case(predefined)))
    {
        return Err(format!("{predefined} is predefined"));
    }
    let sharers = navigation::sharers(cursor, &old);
    let new = Word { span: whole, ..word }.constant(name).map_or_else(|| Name::Template(fold(name)), Name::Constant);
    for project in std::iter::once(cursor.project).chain(&sharers) {
        if fold(names[0]) != fold(name) && is_taken(project, &old, &new) {
            return Err(format!("{name} is in use already"));
        }
        if old.symbol().is_some_and(|symbol| has_two_meanings(project, symbol)) {
            return Err(format!(
                "{} is one template's parameter, and another template may read it through a `Use:`",
                names[0]
            ));
        }
    }
    let mentions = navigation::mentions(cursor, &sharers, &old);
    // `#Bx` must not become `#BRpm`, which is another command.
    let edit = |Mention { location, glued }: &Mention| {
        TextEdit::new(location.range, if *glued { format!(" {name}") } else { name.to_owned() })
    };
    let files = mentions.chunk_by(|a, b| a.location.uri == b.location.uri);
    files.clone().try_for_each(|file| cursor.workspace.allow_edit(&file[0].location.uri))?;
    let changes = files.map(|file| (file[0].location.uri.as_str(), json!(Vec::from_iter(file.iter().map(edit)))));
    Ok(json!({ "changes": Value::from_iter(changes) }))
}

/// The parameters of different templates may share a name. Any other pair could get mixed up.
fn is_taken(project: &Compilation, old: &Name, new: &Name) -> bool {
    project.sources.iter().any(|(_, file)| {
        let templates = TemplateText::all_in(file, project);
        let are_apart =
            |a: Span, b: Span| !templates.iter().any(|template| template.holds(a.start()) && template.holds(b.start()));
        Name::all_in(project, file).any(|(_, other)| match (old, &other) {
            (Name::Parameter(_, path, own), Name::Parameter(_, _, theirs))
                if *path != file.path || are_apart(*own, *theirs) =>
            {
                false
            }
            _ => other == *new || (other.symbol().is_some() && other.symbol() == new.symbol()),
        })
    })
}

/// A template also sees the parameters of one that uses it. Then the text alone cannot tell what a name means.
fn has_two_meanings(project: &Compilation, symbol: &Symbol) -> bool {
    let templates: Vec<_> = TemplateText::all(project).collect();
    let names_in = |template: &TemplateText| {
        let names = Name::all_in(project, template.file)
            .filter(|(span, _)| template.holds(span.start()) && *span != template.name);
        names.map(|(_, name)| name).collect::<Vec<_>>()
    };
    let has_it = |template: &&TemplateText| template.parameters.iter().any(|parameter| parameter.symbol == *symbol);
    let (mut reached, mut seen): (Vec<_>, _) = (templates.iter().filter(has_it).collect(), HashSet::new());
    while let Some(template) = reached.pop() {
        for name in names_in(template) {
            match name {
                Name::Template(used) if seen.insert(used.clone()) => {
                    reached.extend(templates.iter().filter(|other| fold(other.name()) == used))
                }
                Name::Constant(read) if read == *symbol && !has_it(&template) => return true,
                _ => {}
            }
        }
    }
    false
}
