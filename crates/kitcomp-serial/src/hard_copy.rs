//! Reading a unit's screen.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, Model, Op};

use crate::link::PATIENCE;
use crate::{Link, UnitError};

const MAX_STRAY_BYTES: usize = 16;

/// Fetches the whole screen of a KIT or IC6963. A unit that sends a smaller one is taken for the model of that size.
pub fn hard_copy(link: &mut Link) -> Result<(Bitmap, &'static Model), UnitError> {
    let model = link.model;
    let spec = model.command_for(Op::HardCopy).expect("every model has a hard copy");
    link.find(&[])?;
    let request = Command { model, spec, args: &[0, 0, model.width - 1, model.height - 1], tail: &[] }.to_bytes();
    link.send(&request, PATIENCE)?;

    let deadline =
        link.deadline(2 * model.packing.value.data_len(model.width.into(), model.height.into()), 5 * PATIENCE);
    let sender_of = |heard: &[u8]| {
        let has_size = |other: &&Model| other.family == model.family && heard.ends_with(&[other.width, other.height]);
        [model].into_iter().chain(Model::all()).find(has_size)
    };
    // The codes of keys may come ahead of the size.
    let heard = link
        .collect(deadline, |heard| sender_of(heard).is_some() || heard.len() == MAX_STRAY_BYTES)?
        .ok_or_else(|| link.silence())?;
    let Some(sender) = sender_of(&heard) else {
        return Err(UnitError::WrongUnit(format!("it sends a picture of {}x{} pixels", heard[0], heard[1])));
    };
    let (packing, width, height) = (sender.packing.value, sender.width.into(), sender.height.into());
    let pixels = link.collect(deadline, |bytes| bytes.len() == packing.data_len(width, height))?;
    let screen = pixels.and_then(|pixels| packing.unpack(width, height, &pixels));
    Ok((screen.ok_or_else(|| link.silence())?, sender))
}
