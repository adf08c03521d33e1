//! Any bytes give an image or an error, and formatting changes neither.
#![no_main]

use std::path::Path;

use kitcomp_compiler::{Compilation, MemoryFiles, Options, Severity, compile_mapped};
use kitcomp_syntax::{SourceText, format, format_file};

fn build(bytes: &[u8]) -> Compilation {
    let options = Options { record_occurrences: true, ..Options::default() };
    let (compilation, map) = compile_mapped(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", bytes), &options);
    if let Some(image) = &compilation.image {
        for &(font, code) in map.names().characters.keys() {
            assert!(image.program.font(font).and_then(|font| font.glyph(code)).is_some());
        }
        for item in &image.program.items {
            assert!(map.definition(item.slot).is_some());
        }
    }
    compilation
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let compilation = build(bytes);
    assert_eq!(compilation.image.is_some(), compilation.count(Severity::Error) == 0);
    for diagnostic in &compilation.diagnostics {
        assert!(compilation.sources[diagnostic.location.file].text.get(diagnostic.location.span.range()).is_some());
    }
    let Ok(source) = SourceText::decode(bytes, None) else { return };
    for family in [Some(compilation.model.family), None] {
        if let Ok(tidy) = format(&source.text, family) {
            assert_eq!(format(&tidy, family).as_ref(), Ok(&tidy));
        }
        if let Ok(Some(tidy)) = format_file(bytes, &source, family, None) {
            assert_eq!(build(&tidy).image, compilation.image);
        }
    }
});
