//! What one family writes for the commands of another, as their datasheets describe them.

use kitcomp_device::Model;

/// `pairs` are such as `F=ZF+ZZ`: a command of `from`, and what `to` has for it.
#[track_caller]
fn assert_counterparts(from: &str, to: &str, pairs: &str) {
    let [from, to] = [from, to].map(|name| Model::find(name).unwrap());
    for (foreign, expected) in pairs.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        let commands = to.counterpart(from.command(foreign).unwrap()).map(|own| own.commands).unwrap_or_default();
        assert_eq!(commands.iter().map(|spec| spec.letters).collect::<Vec<_>>().join("+"), expected, "#{foreign}");
    }
}

#[test]
fn a_kits_commands_on_the_edip() {
    let pairs = "ZZ=ZC F=ZF+ZZ L=ZV TH=AT TV=AW+AT TR=AL TS=AS TA=AA RR=GR RN=RR QD=QI ZO=ZW+ZL B=BA BR=BR J=YS YR=";
    assert_counterparts("KIT240-7", "eDIP240-7", pairs);
}

#[test]
fn the_edips_commands_on_a_kit() {
    let pairs = "ZC=ZZ ZF=F ZZ=F AF=F ZV=L AT=TH AU=UE+TH AL=TR GR=RR RT=RO QI=QD QL=QZ MG=X+MN SB=S ZY=";
    assert_counterparts("eDIP240-7", "KIT240-7", pairs);
}

#[test]
fn nothing_is_named_that_the_model_lacks() {
    assert_counterparts("eDIP240-7", "GE128-6N9V24", "AT= AU= QM= ZF=F");
    assert_counterparts("KIT240-7", "IC6963", "ZL=Z L=TR UE=U RL=L TH=");
}
