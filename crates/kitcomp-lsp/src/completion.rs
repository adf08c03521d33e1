use std::collections::BTreeMap;

use kitcomp_compiler::{FUNCTIONS, PREDEFINED, Symbol, Value};
use kitcomp_device::Model;
use kitcomp_syntax::{CodePage, Directive, Head, Span, TemplateWord};
use lsp_types::{CompletionItem, CompletionItemKind as Kind, Documentation, TextEdit};

use crate::positions;
use crate::templates::TemplateText;
use crate::words::{self, Role};
use crate::workspace::Cursor;

pub(crate) fn complete(cursor: &Cursor) -> Vec<CompletionItem> {
    let in_text = |word: words::Word| {
        word.span.start() < cursor.offset
            && (word.role == Role::Comment || (word.role == Role::String && cursor.offset < word.span.end()))
    };
    if words::at(cursor).is_some_and(in_text) {
        return Vec::new();
    }
    let model = cursor.project.model;
    let typed = cursor.file.text[cursor.line_span().start()..cursor.offset].trim_start();
    let is_first_word = typed.trim_start_matches('#').chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
    let is_use = cursor.line().template_word(&cursor.file.text) == Some(TemplateWord::Use);
    if is_use && !is_first_word && !typed.contains(',') {
        return usable_templates(cursor);
    }
    let mut items = Vec::new();
    if is_first_word {
        items.extend(
            model
                .commands()
                .map(|spec| item(&format!("#{}", spec.letters), Kind::FUNCTION, &spec.signature(), spec.help)),
        );
    }
    if is_first_word && !typed.starts_with('#') {
        let usable = |directive: &Directive| !matches!(directive, Directive::Macro(kind) if !model.has_macros(*kind));
        items.extend(
            Directive::all()
                .filter(usable)
                .map(|directive| item(directive.word(), Kind::KEYWORD, directive.usage(), directive.help())),
        );
        items.extend(TemplateWord::ALL.iter().map(|word| item(word.word(), Kind::KEYWORD, word.usage(), word.help())));
        items.extend(Model::all().iter().map(|model| {
            item(model.name, Kind::CLASS, &format!("{}x{} pixels", model.width, model.height), "The model")
        }));
    }
    if !(is_first_word && typed.starts_with('#')) {
        items.extend(constants(cursor));
    }
    if is_first_word {
        // Editors do not take `#` or `-` for part of a word, and would leave them standing.
        let range = positions::range(cursor.file, Span::new(cursor.offset - typed.len(), cursor.offset));
        items.iter_mut().for_each(|item| item.text_edit = Some(TextEdit::new(range, item.label.clone()).into()));
        return items;
    }
    items.extend(FUNCTIONS.iter().map(|function| item(function.name, Kind::FUNCTION, function.usage, function.help)));
    match cursor.line().head {
        Head::Directive(Directive::Font) => {
            items.extend(words::own_fonts().map(|font| item(font, Kind::CONSTANT, "", "A built-in font")));
        }
        Head::Directive(Directive::CodeTable) => {
            items.extend(CodePage::all().map(|page| item(&page.to_string(), Kind::CONSTANT, "", "A code page")));
        }
        _ => {}
    }
    items
}

/// Those that end above the cursor, or stand in another file.
fn usable_templates(cursor: &Cursor) -> Vec<CompletionItem> {
    let is_above = |template: &TemplateText| {
        !std::ptr::eq(template.file, cursor.file)
            || (template.heading.end() < cursor.offset && !template.holds(cursor.offset))
    };
    TemplateText::all(cursor.project)
        .filter(is_above)
        .map(|template| item(template.name(), Kind::CLASS, &template.usage(), ""))
        .collect()
}

/// Those that are set above the cursor, each with its value there.
fn constants(cursor: &Cursor) -> Vec<CompletionItem> {
    let (project, line) = (cursor.project, cursor.line_span());
    let is_later = |location: kitcomp_compiler::Location| {
        let mut places = [location].into_iter().chain(project.sources.include_trail(location.file));
        places.any(|at| std::ptr::eq(&project.sources[at.file], cursor.file) && at.span.start() >= line.start())
    };
    let mut known: BTreeMap<_, _> =
        PREDEFINED.map(|name| (name.to_lowercase(), item(name, Kind::CONSTANT, "", "Predefined for the model"))).into();
    for set in project
        .occurrences
        .iter()
        .take_while(|occurrence| !is_later(occurrence.location))
        .filter(|occurrence| occurrence.defines)
    {
        let name = set.location.span.of(&project.sources[set.location.file].text);
        let detail = if let Some(Value::Number(number)) = set.value { number.to_string() } else { String::new() };
        known.extend(constant(&set.symbol, name, &detail));
    }
    // The compiler reads a template's lines later than they stand, so its own names are taken from the text.
    let text = &*cursor.file.text;
    if let Some(template) =
        TemplateText::all_in(cursor.file, project).iter().find(|template| template.holds(cursor.offset))
    {
        let words = words::of_file(cursor.file, project)
            .filter(|word| template.holds(word.span.start()) && word.span.end() < line.start());
        for (key, item) in words.filter_map(|word| constant(&word.constant(text)?, word.span.of(text), "")) {
            known.entry(key).or_insert(item);
        }
        known.extend(
            template
                .parameters
                .iter()
                .filter_map(|parameter| constant(&parameter.symbol, parameter.name.of(text), parameter.whole.of(text))),
        );
    }
    known.into_values().collect()
}

/// A constant's item, and a key that is the same for all its spellings.
fn constant(symbol: &Symbol, name: &str, detail: &str) -> Option<(String, CompletionItem)> {
    let (key, label) = match symbol {
        Symbol::Constant(key) => (key.clone(), name.to_owned()),
        Symbol::StringConstant(key) => (format!("!{key}"), format!("!{name}!")),
        _ => return None,
    };
    Some((key, item(&label, Kind::CONSTANT, detail, "")))
}

fn item(label: &str, kind: Kind, detail: &str, help: &str) -> CompletionItem {
    let filled = |text: &str| Some(text.to_owned()).filter(|text| !text.is_empty());
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail: filled(detail),
        documentation: filled(help).map(Documentation::String),
        ..CompletionItem::default()
    }
}
