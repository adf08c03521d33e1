//! Whatever a burn or a restore replaces can be had back.

use super::bench::Bench;
use crate::support::{Sandbox, eventually};

fn foreign() -> Vec<u8> {
    (0..251).cycle().take(16384).collect()
}

fn bench_holding(content: &[u8], options: &str) -> Bench {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.write("unit.bin", content);
    Bench::new(sandbox, &format!("--eeprom unit.bin {options}"))
}

#[track_caller]
fn assert_holds(bench: &Bench, file: &str) {
    eventually(|| bench.sandbox.read("unit.bin") == bench.sandbox.read(file));
}

#[test]
fn foreign_content_is_saved_whole_before_it_is_forced_and_can_be_restored() {
    let bench = bench_holding(&foreign(), "");
    bench.sandbox.write("eeprom-backup-1.bin", "an earlier one");
    bench.run("upload panel.kmc").exits(3).says("--force");
    assert!(bench.sandbox.read("unit.bin") == foreign());
    bench.run("upload panel.kmc --force").exits(0).says("kitcomp restore eeprom-backup-2.bin");
    assert!(bench.sandbox.read("eeprom-backup-2.bin") == foreign());

    bench.run("restore eeprom-backup-2.bin").exits(0).prints("verified 16384 bytes").says("eeprom-backup-3.bin");
    assert_holds(&bench, "eeprom-backup-2.bin");
    bench.run("restore eeprom-backup-2.bin").exits(0).prints("already holds");

    // What the restore replaced comes back too, and nothing is saved twice.
    bench.run("restore eeprom-backup-3.bin").exits(0).says("saved as eeprom-backup-2.bin");
    bench.assert_shows("", "panel.kmc");
    assert!(!bench.sandbox.path("eeprom-backup-4.bin").exists());
}

#[test]
fn our_image_for_another_model_is_saved_and_named() {
    let demo = Sandbox::copy_of("examples").run("kitcomp build demo.kmc -o -").exits(0).bytes;
    let bench = bench_holding(&demo, "--model GE128-69");
    bench.run("upload panel.kmc").exits(0).says("warning: the unit holds an image for the GE128-6N9V24");
    assert!(bench.sandbox.read("eeprom-backup-1.bin") == demo);

    bench.sandbox.write("next.kmc", "Macro: 0\n#DS\n");
    assert_eq!(bench.run("upload next.kmc").exits(0).stderr, "");
    bench.run("restore eeprom-backup-1.bin").exits(0);
    assert_holds(&bench, "eeprom-backup-1.bin");
    bench.assert_shows("--model GE128-69", "demo.kmc");
}

#[test]
fn a_restore_that_cannot_write_says_so() {
    let bench = bench_holding(&[0xFF; 16384], "--write-protect");
    bench.sandbox.write("backup.bin", foreign());
    bench.run("restore backup.bin").exits(3).says("write-protected");
    assert!(!bench.sandbox.path("eeprom-backup-1.bin").exists());
}

#[test]
fn what_is_no_backup_is_refused_before_a_port_is_opened() {
    let sandbox = Sandbox::copy_of("tests/fixtures/edip");
    sandbox.write("cut.bin", &foreign()[..9000]);
    sandbox.write("whole.bin", foreign());
    let restore = |line: &str| sandbox.run(&format!("kitcomp restore {line} --port ./gone"));
    restore("cut.bin").exits(1).says("9000 bytes");
    restore("oven.EEP").exits(1).says("kitcomp burn");
    restore("oven.kmc").exits(1).says("kitcomp burn");
    restore("missing.bin").exits(1).says("cannot read");
    restore("whole.bin --model eDIP240-7").exits(2).says("no backup is ever made");
    restore("whole.bin").exits(3).says("no such port");
}
