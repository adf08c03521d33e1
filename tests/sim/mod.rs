//! The running unit of `kitcomp sim` and `kitcomp serve`, as a host and the page see it.

#[cfg(target_os = "linux")]
mod adapter;
mod conversation;
#[cfg(unix)]
mod host;
mod saves;
mod site;
mod tcp;

pub(crate) use self::site::Site;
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
    sandbox.write("b.kmc", "INCLUDE <a.kmc>\n");
    for line in ["sim b.kmc --capture a.kmc", "serve b.kmc --listen 0 --log a.kmc", "sim b.kmc --eeprom a.kmc"] {
        assert_ne!(sandbox.run(&format!("kitcomp {line}")).code, Some(0));
    }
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
