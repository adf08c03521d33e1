//! The way back from a program to its source.

use std::path::Path;

use kitcomp_compiler::{Code, Compilation, Location, MemoryFiles, Options, SourceMap, compile_mapped};
use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;
use kitcomp_sim::Step;

const MAIN: &str = "
Alarm = 30
STOP = 'S'
Macro: ALARM
  #DL
  INCLUDE <b.kmi>
  Bytes: 'ab'  ; kitcomp: allow(needs-eeprom)
  #TH 1, 2, STOP, 2, ''
";
const ALARM: Slot = Slot::Macro(MacroKind::Normal, 30);

fn compiled(options: &Options) -> (Compilation, SourceMap) {
    compile_mapped(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", MAIN).with("b.kmi", "#P 1, 2"), options)
}

#[test]
fn each_byte_leads_to_its_statement_and_each_number_to_its_name() {
    let (compilation, map) = compiled(&Options::default());
    let text = |at: Location| at.span.of(&compilation.sources[at.file].text);
    let lengths = [("#DL", 3), ("#P 1, 2", 4), ("Bytes: 'ab'", 2), ("#TH 1, 2, STOP, 2, ''", 8)];
    let wanted: Vec<_> = lengths.into_iter().flat_map(|(statement, len)| vec![statement; len]).collect();
    assert_eq!((0..).map_while(|offset| map.locate(ALARM, offset)).map(text).collect::<Vec<_>>(), wanted);
    assert_eq!((map.definition(ALARM).map(text), map.definition(Slot::Font(1))), (Some("Macro: ALARM"), None));

    let names = map.names();
    assert_eq!([ALARM, Slot::Macro(MacroKind::Touch, b'S')].map(|slot| names.of(slot)), [Some("ALARM"), Some("STOP")]);
    assert_eq!(names.constants, [("Alarm".to_owned(), 30), ("STOP".to_owned(), 83)]);
}

#[test]
fn a_later_finding_is_sorted_in_once_unless_it_is_allowed() {
    let reported = |options: &Options| {
        let (mut compilation, map) = compiled(options);
        for offset in [9, 0, 7, 1, 3] {
            map.report(&mut compilation, Code::NeedsEeprom.at(map.locate(ALARM, offset).unwrap(), offset.to_string()));
        }
        compilation.diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect::<Vec<_>>()
    };
    assert_eq!(reported(&Options::default()), ["0", "3", "9"]);
    assert!(reported(&Options { allowed: vec![Code::NeedsEeprom], ..Options::default() }).is_empty());
}

#[test]
fn a_sum_is_a_name_and_a_step_takes_it() {
    let source = "GERMAN = 100\nHOME = 1\nMENU = 102\nMacro: GERMAN+HOME\n#MN MENU\nMacro: GERMAN + 2\nMacro: 1 + 2\nGERMAN = 50";
    let (_, map) =
        compile_mapped(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", source), &Options::default());
    let (names, slot) = (map.names(), |number| Slot::Macro(MacroKind::Normal, number));
    assert_eq!([101, 102, 3].map(|number| names.of(slot(number))), [Some("GERMAN + HOME"), Some("MENU"), None]);
    assert_eq!(kitcomp_export::c_header::c_names(names)[&slot(101)], "macro_german_plus_home");
    let steps = ["macro:german+home", "macro:GERMAN + HOME", "macro:HOME + 4", "macro:MENU+200", "macro:HOME+"];
    assert_eq!(
        steps.map(|step| Step::parse(step, names).ok()),
        [Some(101), Some(101), Some(5), None, None].map(|number| number.map(Step::Macro))
    );
}
