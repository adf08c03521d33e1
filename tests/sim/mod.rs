//! `kitcomp sim`, as a host sees it.

#[cfg(unix)]
mod host;

use crate::support::Sandbox;

#[test]
fn no_two_outputs_are_one_file_and_none_is_a_source() {
    let sandbox = Sandbox::new();
    for options in ["--eeprom a --log ./a", "--eeprom a --capture a", "--log a --capture a"] {
        sandbox.run(&format!("kitcomp sim {options}")).exits(2).says("two outputs");
        assert!(!sandbox.path("a").exists());
    }
    sandbox.write("a.kmc", "Macro: 0\n#DL\n");
    assert_ne!(sandbox.run("kitcomp sim --steps --names a.kmc --log a.kmc").code, Some(0));
    assert_eq!(sandbox.read("a.kmc"), b"Macro: 0\n#DL\n");
}

#[test]
fn a_unit_that_cannot_exist_is_refused() {
    for (options, reason) in [
        ("eDIP240-7 --firmware 1.7", "1.0 to 1.6"),
        ("eDIP240-7 --firmware 1.2 --address 1", "firmware 1.3"),
        ("eDIP240-7 --bare --address 1", "only packets"),
        ("KIT240-7 --firmware 1.2", "for the eDIP240-7"),
        ("KIT240-7 --address 255", "0 to 254"),
        ("GE240-7 --address 4", "0 to 3"),
    ] {
        Sandbox::new().run(&format!("kitcomp sim --model {options}")).exits(2).says(reason);
    }
}
