//! Templates in a source. `tests/language` has their bytes and their findings.

use std::fmt::Write;
use std::path::Path;

use kitcomp_bitmap::Bitmap;
use kitcomp_compiler::{Code, Location, MemoryFiles, Options, compile_mapped};
use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

use super::language::compile_text;
use crate::support::Sandbox;

#[test]
fn the_image_is_that_of_the_typed_commands() {
    let fonts = "Font: 5, INTERN8x16\nFont: 6, INTERN6x8\nMacro: 1\n#ZL 0, 0, '±'\n";
    let typed = format!("{fonts}Macro: 0\n#F 6, 1, 1\n#MN 1\n#ZL 0, 0, '4', ' °C'");
    let template = "Template: T, !TEXT! = '1'\n#MN 1\n#ZL 0, 0, !TEXT!, ' °C'\nTemplate: UNUSED\n#ZL 0, 0, 'a'";
    let used = format!("{fonts}{template}\nMacro: 0\n#F 6, 1, 1\nUse: T, '4'");
    let [typed, used] = [typed, used].map(|source| compile_text(source).image.unwrap().program);
    assert_eq!(typed, used);
}

#[test]
fn a_byte_leads_to_its_line_and_its_use_and_a_parameter_hands_on_a_name() {
    let main = "STOP = 7\nINCLUDE <parts/keys.kmi>\nSTOP = 8\nMacro: 0\nUse: KEY, STOP\nUse: KEY, 9";
    let keys = "PATH: <art>\nTemplate: KEY, CODE = 1\n#TH 1, 2, CODE, 2, ''\n#UL 0, 0, <dot.bmp>";
    let dot = Bitmap::from_fn(1, 1, |_, _| true).to_bmp();
    let files = MemoryFiles::default().with("a.kmc", main).with("parts/keys.kmi", keys).with("parts/art/dot.bmp", dot);
    let (mut compilation, map) = compile_mapped(Path::new("a.kmc"), &files, &Options::default());
    assert!(compilation.image.is_some(), "{:?}", compilation.diagnostics);

    let statement = map.locate(Slot::Macro(MacroKind::Normal, 0), 0).unwrap();
    compilation.diagnostics.clear();
    map.report(&mut compilation, Code::NeedsEeprom.at(statement, "later"));
    let text = |at: Location| at.span.of(&compilation.sources[at.file].text);
    assert_eq!((text(statement), map.use_of(statement).map(text)), ("#TH 1, 2, CODE, 2, ''", Some("Use: KEY, STOP")));
    assert_eq!(compilation.diagnostics[0].related.as_ref().map(|related| text(related.0)), Some("Use: KEY, STOP"));
    assert_eq!([8, 9, 1].map(|code| map.names().of(Slot::Macro(MacroKind::Touch, code))), [Some("STOP"), None, None]);
}

#[test]
fn a_bar_is_named_by_its_constant() {
    let source = "TANK = 2\nN = 3\nTemplate: T, BAR = 1\n#BR BAR, 0, 0, 9, 9, 0, 9, 0\nMacro: 0\nUse: T, TANK\nUse: T, N\nN++\nUse: T, N";
    let (_, map) =
        compile_mapped(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", source), &Options::default());
    assert_eq!(map.names().bars, [(2, "TANK".to_owned())].into());
}

#[test]
fn templates_that_multiply_or_nest_too_deep_get_one_error() {
    let chain = |uses: usize, length: usize| {
        let mut source = "Template: T0\n".to_owned();
        for level in 1..length {
            let _ = write!(source, "Template: T{level}\n{}", format!("Use: T{}\n", level - 1).repeat(uses));
        }
        let diagnostics = compile_text(format!("{source}Macro: 0\nUse: T{}", length - 1)).diagnostics;
        diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect::<Vec<_>>()
    };
    assert_eq!(chain(10, 30), ["written out, the templates grow past 2 MB here"]);
    assert_eq!(chain(1, 33), ["templates use one another more than 32 deep"]);
    assert!(chain(1, 32).is_empty());
}

#[test]
fn a_template_is_laid_out_like_a_macro() {
    let messy = "template T,!a!='x',N=1\nM=N\n#zl 0,M,!a!\nMacro 0\nuse T,'y'";
    let tidy = "template: T, !a! = 'x', N = 1\n  M = N\n  #ZL 0, M, !a!\nMacro: 0\n  use: T, 'y'\n";
    assert_eq!(kitcomp_syntax::format(messy, None).unwrap(), tidy);
}

#[test]
fn a_step_draws_what_a_use_in_the_source_draws() {
    let sandbox = Sandbox::new();
    for (model, heading) in [("KIT240-7", "Macro: 0"), ("eDIP240-7", "PowerOnMacro:"), ("IC6963-240x128", "Macro: 0")] {
        let text = if model.starts_with("IC") { "#Z" } else { "#ZL" };
        let source =
            format!("{model}\nLOW = 90\nTemplate: T, Y = 0, !TEXT! = 'x'\n{text} 8, Y, !TEXT!\n{heading}\n#DL\n");
        sandbox.write("blank.kmc", &source);
        sandbox.write("typed.kmc", format!("{source}Use: T, 90, '1,5 m/s'\nUse: T"));
        sandbox.run("kitcomp preview typed.kmc -o typed.png").exits(0);
        sandbox.run("kitcomp preview blank.kmc --expect typed.png").exits(1);
        let steps = ["preview", "blank.kmc", "--step", "use:t/LOW/1,5 m/s,use:T", "--expect", "typed.png"];
        assert!(sandbox.command("kitcomp").args(steps).output().unwrap().status.success(), "{model}");
    }
    assert!(sandbox.run("kitcomp preview blank.kmc --step use:T/300").stderr.contains("blank.kmc:4: `y` is 300"));
}
