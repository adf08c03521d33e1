//! The templates that are defined so far.

use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_syntax::{Expr, Line, Span};
use rustc_hash::FxHashMap;

use super::evaluated::ConstantKind;
use super::locator::fold;
use crate::input::Input;
use crate::report::Report;
use crate::{Code, Location, limits, nearest};

/// A line that may stand in a macro, with what it names already looked up. So it can be compiled at any later
/// time without a file being read.
pub(crate) struct MacroLine {
    pub(crate) input: Input,
    pub(crate) line: Line,
    /// The `<file>` of a command that draws one, unless that is faulty.
    pub(crate) picture: Option<Arc<Bitmap>>,
    /// The index of the template that a `Use:` names, unless that is faulty.
    pub(crate) template: Option<usize>,
}

pub(crate) struct ParameterDefinition {
    pub(crate) name: Span,
    pub(crate) kind: ConstantKind,
    pub(crate) default: Expr,
}

pub(crate) struct TemplateDefinition {
    pub(crate) name: Arc<str>,
    /// The file of the heading, which the spans of the parameters belong to.
    pub(crate) input: Input,
    pub(crate) heading: Span,
    pub(crate) parameters: Vec<ParameterDefinition>,
    pub(crate) body: Vec<MacroLine>,
    /// The bytes of source that one use reads, with those of the templates that it uses.
    pub(crate) size: usize,
    /// 1 if it uses no other template.
    pub(crate) depth: usize,
}

impl TemplateDefinition {
    /// Such as `Use: READING, !TEXT!, LEVEL`.
    pub(crate) fn usage(&self) -> String {
        let names = (0..self.parameters.len()).map(|index| format!(", {}", self.parameter_name(index)));
        format!("Use: {}{}", self.name, String::from_iter(names))
    }

    /// As a message quotes it.
    pub(crate) fn parameter_name(&self, index: usize) -> String {
        let ParameterDefinition { name, kind, .. } = self.parameters[index];
        kind.written(self.input.text(name))
    }
}

#[derive(Clone)]
struct Registered {
    template: Arc<TemplateDefinition>,
    is_used: bool,
    is_checked: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Templates {
    entries: Vec<Registered>,
    /// By folded name: where it is defined, and its index once it is complete. A faulty one never gets an index.
    names: FxHashMap<String, (Location, Option<usize>)>,
    /// The bytes of source that uses have read so far.
    bytes_read: usize,
}

impl Templates {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn get(&self, index: usize) -> Arc<TemplateDefinition> {
        self.entries[index].template.clone()
    }

    /// Takes a name for the heading at `at`, unless it is taken.
    pub(crate) fn claim(&mut self, report: &mut Report, name: &str, at: Location) -> Option<()> {
        if let Some(first) = self.heading_of(name) {
            let diagnostic = Code::DefinedTwice.at(at, format!("the template `{name}` is defined a second time"));
            return report.fail(diagnostic.related(first, "the first definition").help("remove one, or rename it"));
        }
        if self.names.len() == limits::TEMPLATES {
            return report.exceed_limit(at, format!("the source has more than {} templates", limits::TEMPLATES));
        }
        self.names.insert(fold(name), (at, None));
        Some(())
    }

    /// Adds a template whose name was claimed.
    pub(crate) fn add(&mut self, template: TemplateDefinition) {
        self.names.entry(fold(&template.name)).and_modify(|(_, index)| *index = Some(self.entries.len()));
        self.entries.push(Registered { template: Arc::new(template), is_used: false, is_checked: false });
    }

    /// Also knows a template that is faulty or not yet complete.
    pub(crate) fn heading_of(&self, name: &str) -> Option<Location> {
        self.names.get(&fold(name)).map(|&(at, _)| at)
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.get(&fold(name))?.1
    }

    /// The template that `name` may be a misspelling of.
    pub(crate) fn similar(&self, name: &str) -> Option<&str> {
        nearest(name, self.entries.iter().map(|entry| &*entry.template.name))
    }

    pub(crate) fn note_use(&mut self, index: usize) {
        self.entries[index].is_used = true;
    }

    pub(crate) fn is_used(&self, index: usize) -> bool {
        self.entries[index].is_used
    }

    /// True only the first time that it is asked of a template.
    pub(crate) fn needs_check(&mut self, index: usize) -> bool {
        !std::mem::replace(&mut self.entries[index].is_checked, true)
    }

    /// Counts one reading of a template against the limit, before it is read.
    pub(crate) fn charge(&mut self, report: &mut Report, index: usize, at: Location) -> Option<()> {
        self.bytes_read += self.entries[index].template.size;
        Self::within_limit(report, self.bytes_read, at)
    }

    /// Each of a host's lines may read as much as a whole source.
    pub(crate) fn reset_charges(&mut self) {
        self.bytes_read = 0;
    }

    pub(crate) fn within_limit(report: &mut Report, bytes: usize, at: Location) -> Option<()> {
        if bytes > limits::TEMPLATE_BYTES {
            let message = format!("written out, the templates grow past {} MB here", limits::TEMPLATE_BYTES >> 20);
            let help = "each `Use:` copies all of a template's lines; put what repeats into a macro, and call that";
            report.give_up();
            return report.fail(Code::Limit.at(at, message).help(help));
        }
        Some(())
    }
}
