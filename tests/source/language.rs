//! Each file in `tests/language` says in its comments what it must give:
//!
//! - `;= 1B 44 4C`: bytes of the macros, in order. If a file has any, they are all of them.
//! - ``;! E011 `culprit` words``: a diagnostic on this line, at that text, whose texts hold the words.

use std::fs;
use std::path::Path;

use kitcomp_compiler::{Compilation, MemoryFiles, Options, compile};
use kitcomp_eeprom::Content;

use crate::support::{hex, repository};

pub(super) fn compile_text(text: impl Into<Vec<u8>>) -> Compilation {
    compile(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", text), &Options::default())
}

pub(super) fn macro_bytes(compilation: &Compilation) -> Vec<u8> {
    let image = compilation.image.as_ref().unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics));
    let bytes = image
        .program
        .items
        .iter()
        .filter_map(|item| if let Content::Macro(bytes) = &item.content { Some(bytes) } else { None });
    bytes.flatten().copied().collect()
}

#[test]
fn each_file_gives_what_its_comments_say() {
    for path in fs::read_dir(repository("tests/language")).unwrap().map(|entry| entry.unwrap().path()) {
        let (name, text) = (path.file_name().unwrap().display(), fs::read_to_string(&path).unwrap());
        let compilation = compile_text(text.clone());
        let bytes: Vec<u8> = text
            .lines()
            .filter_map(|line| line.split_once(";="))
            .flat_map(|(_, rest)| hex(rest.split(';').next().unwrap()))
            .collect();
        let expected: Vec<_> = (1..)
            .zip(text.lines())
            .flat_map(|(number, line)| line.split(";! ").skip(1).map(move |wish| (number, wish.trim())))
            .collect();
        assert!(!bytes.is_empty() || !expected.is_empty(), "{name} expects nothing");

        let found = compilation.diagnostics.iter().map(|diagnostic| {
            let (file, span) = (&compilation.sources[diagnostic.location.file], diagnostic.location.span);
            (file.position(span.start()).line, format!("{} `{}`", diagnostic.code, span.of(&file.text)))
        });
        let split = |wish: &str| wish.match_indices('`').nth(1).unwrap().0 + 1;
        let wanted = expected.iter().map(|&(line, wish)| (line, wish[..split(wish)].to_owned()));
        assert_eq!(found.collect::<Vec<_>>(), wanted.collect::<Vec<_>>(), "{name}");
        for ((line, wish), diagnostic) in expected.iter().zip(&compilation.diagnostics) {
            let said = format!("{} {:?} {:?}", diagnostic.message, diagnostic.help, diagnostic.related);
            assert!(said.contains(wish[split(wish)..].trim()) && diagnostic.help.is_some(), "{name}:{line}: {said}");
        }
        if !bytes.is_empty() {
            assert_eq!(macro_bytes(&compilation), bytes, "{name}");
        }
    }
}

#[test]
fn every_line_that_a_datasheet_prints_gives_its_bytes() {
    let table = fs::read_to_string(repository("tests/fixtures/commands.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 147);
    for row in rows {
        assert_eq!(macro_bytes(&compile_text(format!("{}\nMacro: 0\n{}", row[0], row[1]))), hex(row[2]), "{row:?}");
    }
}

#[test]
fn random_numbers_stay_in_range_and_repeat_from_build_to_build() {
    let source = format!("Macro: 0\n{}", "Bytes: RANDOM(40, 60, 3)\n".repeat(200));
    let rolls = macro_bytes(&compile_text(source.clone()));
    assert!(
        rolls.iter().all(|roll| (40..=60).contains(roll))
            && rolls.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 3)
    );
    // The generator's first state is its increment, whose upper half is $14057B7E.
    assert_eq!(u32::from(rolls[0]), 40 + 0x1405_7B7E % 21);
    assert_eq!(rolls, macro_bytes(&compile_text(source)));
}
