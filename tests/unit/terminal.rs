//! The real programs, through the real serial library, against `kitcomp sim`'s pseudo-terminal.

use std::io::Write;

use kitcomp_serial::{Flow, Port};

use super::bench::Bench;
use crate::support::{Run, Sandbox, eventually};

#[test]
fn the_demo_is_built_burned_and_kept() {
    let bench = Bench::with_examples("--model GE128-69 --eeprom unit.bin");
    bench.run("demo.kmc").exits(0).prints("burned and verified").prints("115200 baud");
    assert!(bench.sandbox.read("unit.bin") == bench.sandbox.read("demo.eep"));
    bench.assert_shows("--model GE128-69", "demo.kmc");

    let Bench { sandbox, sim } = bench;
    drop(sim);
    let bench = Bench::new(sandbox, "--eeprom unit.bin");
    bench.assert_shows("", "demo.eep");
    bench.run("screenshot --model KIT240-7").exits(3).says("128x64");
    Run::of(bench.sandbox.command("kitcomp").args(["upload", "demo.eep"]).env("KITCOMP_PORT", &bench.sim.first_line))
        .exits(0)
        .prints("already holds");
}

#[test]
fn a_burned_panel_shows_its_preview_and_answers_a_touch() {
    let bench = Bench::with_examples("--steps --show --log");
    bench.run("upload panel.kmc --flow none").exits(0);
    bench.assert_shows("", "panel.kmc");
    writeln!(bench.sim.child.stdin.as_ref().unwrap(), "touch:51").unwrap();
    bench.sim.awaits("; 52 31 0D");
    bench.sim.awaits("outputs %00000001");
    bench.assert_shows("", "panel.kmc --step touch:51");
}

#[test]
fn a_unit_with_another_protocol_is_not_burned_but_can_be_drawn_on() {
    let bench = Bench::with_examples("--no-programming --log log.txt --capture raw.bin");
    bench.run("upload panel.kmc").exits(3).says("not the one we know").says("nothing was changed").says("kitcomp send");
    assert!(
        String::from_utf8(bench.sandbox.read("log.txt"))
            .unwrap()
            .lines()
            .any(|line| line.contains("> unknown") && line.ends_with("; 1B 26"))
    );
    assert!(bench.sandbox.read("raw.bin").windows(8).any(|bytes| bytes == b"\x1b&E\0\0\x11\0R"));

    bench.sandbox.write("one.kmc", "Picture: 1 <logo.bmp>\nMacro: 0\n#DL\n#MN 1\nMacro: 1\n#UE 9, 9, 1\n");
    bench.run("send one.kmc --macro 0").exits(0);
    bench.assert_shows("", "one.kmc");
}

#[test]
fn an_ic6963_is_drawn_on_again_at_each_save() {
    let bench = Bench::with_examples("--model GE240-6");
    bench.run("upload scale.kmc").exits(1).says("no EEPROM");
    let watcher = bench.sandbox.start(&bench.on_port("send scale.kmc --watch"));
    bench.sandbox.write("scale.kmc", "GE240-6\nMacro: 0\n#DS\n");
    watcher.awaits(": 2 bytes");
    drop(watcher);
    bench.assert_shows("--model GE240-6", "scale.kmc");
}

#[test]
fn trouble_with_the_port_or_the_unit_exits_with_3() {
    let bench = Bench::with_examples("--model GE128-69 --write-protect");
    bench.sandbox.run("kitcomp demo.kmc --port ./gone").exits(3).says("no such port");
    bench.sandbox.run("kitcomp demo.kmc --port logo.bmp").exits(3).says("cannot be used as a serial port");
    bench.sandbox.run("kitcomp upload panel.kmc").exits(2).says("no port is named");
    bench.run("upload demo.kmc").exits(3).says("write-protected").says("WPI");
    let holder = Port::open(&bench.sim.first_line, 9600, Flow::None).unwrap();
    bench.run("upload demo.kmc").exits(3).says("is busy");
    drop(holder);

    bench.sandbox.write("off.kmc", "GE128-69\nMacro: 0\n#KD 255\n");
    bench.run("send off.kmc").exits(0);
    bench.run("upload demo.kmc").exits(3).says("does not answer at 115200 baud");
}

#[test]
fn a_unit_that_goes_away_midway_is_repaired_by_the_next_run() {
    let sandbox = Sandbox::copy_of("examples");
    let sim = sandbox.start("kitcomp sim --eeprom unit.bin --log");
    let line = format!("kitcomp demo.kmc --flow none --port {}", sim.first_line);
    std::thread::scope(|scope| {
        let burn = scope.spawn(|| sandbox.run(&line));
        sim.awaits("at $0100");
        drop(sim);
        burn.join().unwrap().exits(3).says("lost midway");
    });
    sandbox.run("kitcomp inspect unit.bin").exits(1).says("did not finish");
    Bench::new(sandbox, "--eeprom unit.bin").run("demo.kmc").exits(0).prints("burned and verified");
}

#[test]
fn an_edip_takes_its_file_as_it_is_and_only_if_it_is_whole() {
    for (options, verdict) in [
        ("", "verified"),
        ("--bare", "verified"),
        ("--faults 3", "verified"),
        ("--old-firmware", "sent 3933 bytes"),
        ("--firmware 1.2", "sent 3933 bytes"),
    ] {
        let bench = Bench::new(
            Sandbox::copy_of("tests/fixtures/edip"),
            &format!("--model eDIP240-7 --eeprom unit.bin --capture raw.bin {options}"),
        );
        let file = bench.sandbox.read("oven.EEP");
        bench.sandbox.write("cut.eep", &file[..file.len() - 1]);
        bench.run("upload cut.eep").exits(1).says("cut short");
        assert_eq!(bench.sandbox.read("raw.bin"), b"");

        let run = bench.run("upload oven.EEP").exits(0).prints(verdict);
        assert_eq!(run.stdout.contains("verified"), verdict == "verified");
        let image = bench.sandbox.run("kitcomp build oven.kmc --emit bin -o -").bytes;
        eventually(|| bench.sandbox.read("unit.bin").starts_with(&image));
        assert_eq!(bench.sandbox.read("raw.bin").windows(file.len()).any(|bytes| bytes == file), options == "--bare");
    }
}

#[test]
fn an_edip_with_an_address_is_burned_and_shows_its_preview() {
    let bench = Bench::with_examples("--model eDIP240-7 --address 5");
    bench.sandbox.write("a.kmc", "eDIP240-7\nRS485ADR: 5\nPowerOnMacro:\n#TC 0\n#ZL 9, 9, 'Oven'\n");
    bench.run("upload a.kmc").exits(0).prints("115200 baud and verified");
    bench.assert_shows("--model eDIP240-7 --address 5", "a.kmc");
}

#[test]
fn a_screenshot_needs_no_model_and_a_wrong_one_does_no_harm() {
    let bench = Bench::with_examples("--model GE240-6");
    bench.run("send scale.kmc").exits(0);
    bench.run("screenshot --model KIT240-7").exits(3).says("an IC6963 or GE unit with 240x64 pixels");
    bench.run("screenshot --model eDIP240-7").exits(3).says("an IC6963");
    bench.run("upload panel.kmc").exits(3).says("an IC6963");
    bench.assert_shows("", "scale.kmc");

    bench.sandbox.write("small.kmc", "GE240-6\nMacro: 0\n#! 100, 50, 0, 0\n#G 0, 0, 99, 49\n");
    bench.run("send small.kmc").exits(0);
    bench.run("screenshot --model GE240-6 -o small.png").exits(0).says("resized").says("100x50");
    bench.assert_shows("", "small.kmc");
}
