//! The one table of commands. The compiler, the decoder, the simulator, the editor help and the
//! command reference all read it.

#[rustfmt::skip]
pub(crate) mod counterparts;
#[rustfmt::skip]
mod edip;
#[rustfmt::skip]
mod ic6963;
#[rustfmt::skip]
mod kit;
mod notation;

use std::cmp::Reverse;
use std::sync::OnceLock;

use crate::{CommandSpec, Family};

type Group = (&'static str, &'static [CommandSpec]);

pub(crate) fn groups(family: Family) -> &'static [Group] {
    match family {
        Family::Kit => kit::GROUPS,
        Family::Ic6963 => ic6963::GROUPS,
        Family::Edip => edip::GROUPS,
    }
}

/// The commands that start with `letter`, longest first.
pub(crate) fn by_first_letter(family: Family, letter: u8) -> &'static [&'static CommandSpec] {
    type Index = [Vec<&'static CommandSpec>; 128];
    static INDEXES: [OnceLock<Index>; 3] = [const { OnceLock::new() }; 3];
    let index = INDEXES[family as usize].get_or_init(|| {
        let mut commands: Vec<_> = family.commands().collect();
        commands.sort_by_key(|spec| Reverse(spec.letters.len()));
        let mut index: Index = [const { Vec::new() }; 128];
        for spec in commands {
            index[usize::from(spec.letters.as_bytes()[0])].push(spec);
        }
        index
    });
    index.get(usize::from(letter)).map_or(&[], Vec::as_slice)
}
