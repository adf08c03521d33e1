use std::path::Path;

use kitcomp_bitmap::{Bitmap, Builtin};
use kitcomp_compiler::{Options, Severity, compile, decompile};
use kitcomp_device::{Command, Family, MacroKind, Model, Tail};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};
use proptest::prelude::*;
use proptest::sample::Index;

use super::language::compile_text;
use crate::support::seeded;

/// A command with values in or out of range, or now and then bare noise.
fn piece(model: &'static Model, (pick, noise): &(Index, Vec<u8>)) -> Vec<u8> {
    let spec = *pick.get(&model.commands().collect::<Vec<_>>());
    let (args, rest) = noise.split_at(spec.params.len());
    let tail = match spec.tail {
        _ if noise[0] % 8 == 7 => return noise.clone(),
        Tail::None => Vec::new(),
        Tail::Picture => {
            [&[8 - noise[0] % 2, 8], &rest[..model.packing.value.data_len(8 - usize::from(noise[0] % 2), 8)]].concat()
        }
        _ => rest.to_vec(),
    };
    let mut bytes = Vec::new();
    Command { model, spec, args, tail: &tail }.encode(&mut bytes);
    bytes
}

fn pieces() -> impl Strategy<Value = Vec<(Index, Vec<u8>)>> {
    prop::collection::vec(
        (any::<Index>(), prop::collection::vec(prop_oneof![3 => 1u8..4, 1 => any::<u8>()], 17..20)),
        1..12,
    )
}

/// Statements that are mostly sound, typed without care.
fn untidy_source() -> impl Strategy<Value = String> {
    let value = r"(x|Y|\$1F|%11|07|'a'|x\+\+|--x|- ?-1 ?|\( ?x ?\)|MIN\(x, ?3\))( ?(\+|\*|<<|&|- -) ?1)?";
    let line = format!(
        r#"[ \t]{{0,2}}(#(p|W) ?{value} ?, ?{value}|#B ?x,{value}|#zl ?1,2 ?,?"ü; "(!s!|\{{41\}}| 65)?|x ?(=|\+=) ?{value}|bytes:? 1|)( ?; ?c)?(\n|\r\n|\r)"#
    );
    prop::collection::vec(prop::string::string_regex(&line).unwrap(), 1..6)
        .prop_map(|lines| format!("x=9\ny=2\n!s!='t'\nmakro 0\n{}", lines.concat()))
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_decompiled_image_builds_to_the_same_file(macros in prop::collection::btree_map(any::<u8>(), pieces(), 1..4), noise: u128, title in "[ -~]{0,9}") {
        for model in Model::all().iter().filter(|model| model.eeprom.is_some()) {
            let bitmap = |width| Bitmap::from_fn(width, 7, |x, y| noise >> (y * 11 + x) & 1 == 1);
            let own_font = kitcomp_bitmap::Font::new([(10, bitmap(3)), (200, bitmap(11))].into()).unwrap();
            let mut items: Vec<_> = macros.iter().map(|(&number, pieces)| Item {
                slot: Slot::Macro([MacroKind::Normal, MacroKind::Touch][usize::from(number % 2)], number),
                content: Content::Macro(pieces.iter().flat_map(|one| piece(model, one)).collect()),
            }).collect();
            items.insert(1, Item { slot: Slot::Picture(noise as u8), content: Content::Picture(bitmap(9)) });
            items.insert(0, Item { slot: Slot::Font(15), content: Content::Font(own_font) });
            items.push(Item { slot: Slot::Font(1), content: Content::Font(Builtin::Bold8x8.font().cut(48..=57).unwrap()) });
            let capacity = (model.family == Family::Kit && noise % 2 == 0).then_some(8192);
            let file = Image::build(Program { model, title: title.clone().into_bytes(), items }, capacity).unwrap().to_eep();

            let decompiled = decompile(&Image::read(&file).unwrap(), Path::new("a.kmc"));
            let rebuilt = compile(Path::new("a.kmc"), &decompiled.files, &Options::default());
            prop_assert!(decompiled.faithful && rebuilt.image.is_some_and(|image| image.to_eep() == file), "{model}: {:?}", rebuilt.diagnostics);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn formatting_never_changes_what_is_compiled(source in untidy_source()) {
        let outcome = |text: &str| {
            let compilation = compile_text(text);
            (compilation.diagnostics.iter().map(|diagnostic| diagnostic.code).collect::<Vec<_>>(), compilation.image.map(|image| image.used))
        };
        for family in [Some(Family::Kit), None] {
            if let Ok(tidy) = kitcomp_syntax::format(&source, family) {
                prop_assert_eq!(outcome(&tidy), outcome(&source), "{}", tidy);
            }
        }
    }

    #[test]
    fn any_damage_gives_an_image_or_an_error(source in untidy_source(), damage in prop::collection::vec((any::<Index>(), any::<u8>()), 0..4)) {
        let mut bytes = source.into_bytes();
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        let compilation = compile_text(bytes);
        prop_assert_eq!(compilation.image.is_some(), compilation.count(Severity::Error) == 0);
        for diagnostic in &compilation.diagnostics {
            prop_assert!(compilation.sources[diagnostic.location.file].text.get(diagnostic.location.span.range()).is_some());
        }
    }
}
