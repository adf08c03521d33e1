//! The templates of a file, read from its text. So they are known in a faulty source too.

use kitcomp_compiler::{Compilation, SourceFile, Symbol, fold};
use kitcomp_syntax::{Expr, ExprKind, Line, Span, TemplateWord, line_spans};

pub(crate) struct TemplateText<'a> {
    pub(crate) file: &'a SourceFile,
    pub(crate) heading: Span,
    pub(crate) name: Span,
    pub(crate) parameters: Vec<ParameterText>,
    /// From the heading to the next one, or to the end of the file.
    pub(crate) extent: Span,
}

pub(crate) struct ParameterText {
    pub(crate) symbol: Symbol,
    pub(crate) name: Span,
    /// With its default.
    pub(crate) whole: Span,
}

impl<'a> TemplateText<'a> {
    pub(crate) fn all_in(file: &'a SourceFile, project: &Compilation) -> Vec<Self> {
        let text = &*file.text;
        let lines = line_spans(text).map(|span| Line::parse(text, span, project.model.family));
        let headings: Vec<_> = lines.filter(|line| line.is_heading(text)).collect();
        let ends = headings.iter().skip(1).map(|next| next.span.start()).chain([text.len()]);
        let template = |(line, end): (&Line, usize)| {
            let name = line.template_name(text).filter(|_| line.template_word(text) == Some(TemplateWord::Template))?;
            let parameters = line.operands.iter().skip(1).filter_map(|expr| ParameterText::of(text, expr)).collect();
            Some(Self { file, heading: line.span, name, parameters, extent: Span::new(line.span.start(), end) })
        };
        headings.iter().zip(ends).filter_map(template).collect()
    }

    pub(crate) fn all(project: &'a Compilation) -> impl Iterator<Item = Self> {
        project.sources.iter().flat_map(|(_, file)| Self::all_in(file, project))
    }

    pub(crate) fn find(project: &'a Compilation, name: &str) -> Option<Self> {
        Self::all(project).find(|template| fold(template.name()) == fold(name))
    }

    pub(crate) fn name(&self) -> &'a str {
        self.name.of(&self.file.text)
    }

    pub(crate) fn holds(&self, offset: usize) -> bool {
        self.extent.range().contains(&offset) || (offset == self.extent.end() && offset == self.file.text.len())
    }

    /// The parameter that a constant's name at `span` means. In its own default, the name is still the constant's.
    pub(crate) fn parameter_at(&self, symbol: &Symbol, span: Span) -> Option<&ParameterText> {
        let is_in_scope = |parameter: &&ParameterText| parameter.name == span || parameter.whole.end() <= span.start();
        self.parameters.iter().filter(is_in_scope).find(|parameter| parameter.symbol == *symbol)
    }

    /// Each parameter with its default, as it is written.
    pub(crate) fn written_parameters(&self) -> impl Iterator<Item = &'a str> {
        self.parameters.iter().map(|parameter| parameter.whole.of(&self.file.text))
    }

    /// Such as `Use: READING, !TEXT! = "72.5", LEVEL = 64`.
    pub(crate) fn usage(&self) -> String {
        format!("Use: {}", Vec::from_iter([self.name()].into_iter().chain(self.written_parameters())).join(", "))
    }
}

impl ParameterText {
    fn of(text: &str, expr: &Expr) -> Option<Self> {
        let target = if let ExprKind::Assign(None, sides) = &expr.kind { &sides[0] } else { expr };
        let (symbol, name) = match target.kind {
            ExprKind::Name => (Symbol::Constant(fold(target.span.of(text))), target.span),
            ExprKind::StringName(name) => (Symbol::StringConstant(fold(name.of(text))), name),
            _ => return None,
        };
        Some(Self { symbol, name, whole: expr.span })
    }
}
