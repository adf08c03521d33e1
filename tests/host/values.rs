//! A host's values and lines on a blank unit, against a burned unit that is sent the same commands.

use kitcomp_compiler::MemoryFiles;
use kitcomp_eeprom::template::Argument;
use kitcomp_host::Order;
use kitcomp_sim::{Panel, SerialUnit, TENTH};

use super::faults::{NewPlayer, started, under_both_players};
use super::rig::{Player, Program, Project, Rig};

under_both_players!(
    templates_show_what_a_burned_unit_would,
    values_leave_fonts_and_a_cycle_as_they_were,
    a_flood_of_values_loses_no_value_and_no_key,
);

const HEAD: &str = "Font: 5 INTERN8x16\nFont: 6 <small.fxt>\nMacro: 0\n#QC 0\n#YW 0, 0\n#BR 1, 0, 100, 200, 110, 0, 100, 1\nMacro: 7\n#S 'm'\n";

fn templates_show_what_a_burned_unit_would(player: NewPlayer) {
    let cases: [(&str, &[(&str, u8)]); 8] = [
        (
            "#RL 0, 0, 99, 40\n#F 5, 2, 2\n#ZR 99, 0, !TEXT!, ' C'\n#B 1, LEVEL",
            &[("21.5°", 71), ("a|\u{1b}YW€", 0), ("", 27)],
        ),
        ("#F 6, LEVEL, 2\n#ZZ 120, LEVEL, 'B', !TEXT!, '|', !TEXT!", &[("AB", 3), ("BBA", 8)]),
        ("#F LEVEL, 1, 1\n#ZL 0, 0, !TEXT!", &[("AB", 6), ("A", 3), ("B", 5)]),
        ("#F 3, 1, 1\n#TH 1, LEVEL, 9, 2, !TEXT!", &[("Go", 3), ("Stop", 14)]),
        ("Bytes: 'T=', !TEXT!, 13, 10\n#P LEVEL, LEVEL", &[("12", 90), ("3", 91)]),
        ("#YW LEVEL, 1\n#X LEVEL\n#ZL 0, 0, !TEXT!", &[("On", 2), ("Two", 5)]),
        ("#MN LEVEL\n#S 'd'\n#ZL 0, 0, !TEXT!", &[("Seven", 7), ("None", 8)]),
        ("#UL LEVEL, 9, 8, 2, {F0 0F}\n#ZL 0, 0, !TEXT!", &[("a", 50), ("b", 60)]),
    ];
    for (body, uses) in cases {
        let default = if body.contains("#F 5") { "°" } else { "A" };
        let mut project = Project::of(&format!("{HEAD}Template: READING, !TEXT! = '{default}', LEVEL = 1\n{body}\n"));
        let player = player(&project);
        for is_paced in [false, true] {
            let (mut rig, mut burned) = (Rig::new(&project, player.clone(), 9600), project.burned());
            rig.line().handshake = !is_paced;
            assert!(rig.settle());
            for &(text, level) in uses {
                let values = [Argument::Text(text.to_owned()), Argument::Number(level.into())];
                burned.receive(&project.live.use_template("READING", &values).unwrap().bytes);
                burned.settle();
                assert!(rig.show(text, level) && rig.settle(), "{body}");
                assert!(rig.panel().still_screen() == burned.still_screen(), "{body}\n{}", rig.panel().still_screen());
                assert_eq!(rig.panel().status().outputs, burned.status().outputs, "{body}");
                assert_eq!(std::mem::take(&mut rig.told), burned.take_output(), "{body}");
            }
        }
    }
}

fn values_leave_fonts_and_a_cycle_as_they_were(player: NewPlayer) {
    for font in [2, 6] {
        let project = Project::of(&format!(
            "{HEAD}Macro: 1\n#F {font}, 2, 1\n#L 3, 1\n#MA 7, 7, 2\nMacro: 2\n#ZL 0, 50, 'AB'\n\
             Template: READING, !TEXT! = '', LEVEL = 0\n#F 5, 3, 3\n#L 4, 1\n#ZL LEVEL, 0, !TEXT!\n"
        ));
        let (mut rig, mut burned) = (started(&project, &player(&project)), project.burned());
        rig.call(1);
        for _ in 0..20 {
            assert!(rig.show("", 0));
            rig.run(TENTH);
        }
        assert!((9..=11).contains(&rig.told.len()), "{:?}", rig.told);
        assert!(rig.show("", 0) && rig.call(2) && rig.settle());
        [1, 2].into_iter().for_each(|number| project.call(&mut burned, number));
        assert!(rig.panel().still_screen() == burned.still_screen(), "{}", rig.panel().still_screen());
    }
}

fn a_flood_of_values_loses_no_value_and_no_key(player: NewPlayer) {
    let project =
        Project::of(&format!("{HEAD}Template: READING, !TEXT! = '', LEVEL = 0\n#ZL 0, 0, !TEXT!\n#B 1, LEVEL\n"));
    let (mut rig, mut shown) = (started(&project, &player(&project)), 0);
    for tenth in 0..40 {
        match tenth % 4 {
            0 => rig.press(9),
            2 => rig.panel().finger_up(),
            _ => {}
        }
        let end = rig.now() + TENTH;
        while rig.now() < end {
            shown += usize::from(rig.show("Value", 50));
            rig.finish_call();
            rig.run(TENTH / 1000);
        }
    }
    assert!(rig.settle());
    assert_eq!(rig.told, [9; 10]);
    assert_eq!(rig.sent().windows(5).filter(|bytes| bytes == b"Value").count(), shown);
    assert!(shown > 200, "{shown}");
}

#[test]
fn a_font_that_a_line_chooses_holds_for_later_lines_but_not_for_macros() {
    let mut project = Project::of(&format!("{HEAD}Macro: 1\n#ZL 0, 50, 'AB'\n"));
    let (mut rig, mut burned) = (started(&project, &Player::Run), project.burned());
    let mut compile = |line| project.live.line(line, &MemoryFiles::default()).unwrap().bytes;
    for line in ["#F 6, 4, 4", "#ZL 0, 0, 'AB'"] {
        burned.receive(&compile(line));
        assert!(rig.order(Order::Commands(compile(line))));
    }
    assert!(!rig.order(Order::Commands(compile("#KD 255"))));
    burned.receive(b"\x1bF\x03\x01\x01\x1bMN\x01");
    assert!(rig.call(1) && rig.settle());
    assert!(rig.panel().still_screen() == burned.still_screen());
}
