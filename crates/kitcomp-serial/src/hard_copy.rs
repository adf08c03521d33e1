//! Reading a unit's screen.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Family, Model, Op};

use crate::edip_link::EdipLink;
use crate::link::{PATIENCE, command};
use crate::probe::Found;
use crate::{Link, UnitError};

const MAX_STRAY_BYTES: usize = 16;
/// An answer in packets is short of one if an acknowledgement was lost.
const TRIES: usize = 3;

/// Fetches the whole screen of a unit of the link's family, and gives the model of that size. For an IC6963 that `!`
/// has given a size of no model, that is the link's.
pub fn hard_copy(link: &mut Link) -> Result<(Bitmap, &'static Model), UnitError> {
    let found = link.identify()?.expecting(link.model)?;
    copy_from(link, found)
}

/// The same for a unit of any family. The link's model only says which is likeliest.
pub fn hard_copy_of_any(link: &mut Link) -> Result<(Bitmap, &'static Model), UnitError> {
    let found = link.identify()?;
    link.model = first_of(link.model, found.family(), |_| true).unwrap_or(link.model);
    copy_from(link, found)
}

/// The first model of a family that `fits`, starting with the `likeliest`.
fn first_of(likeliest: &'static Model, family: Family, fits: impl Fn(&Model) -> bool) -> Option<&'static Model> {
    [likeliest].into_iter().chain(Model::all()).find(|model| model.family == family && fits(model))
}

fn size_of(model: &Model) -> (usize, usize) {
    (model.width.into(), model.height.into())
}

fn request(model: &'static Model, (width, height): (usize, usize)) -> Vec<u8> {
    command(model, Op::HardCopy, &[0, 0, (width - 1) as u8, (height - 1) as u8], &[])
}

fn copy_from(link: &mut Link, found: Found) -> Result<(Bitmap, &'static Model), UnitError> {
    let model = link.model;
    match found {
        // A smaller KIT sends what it has.
        Found::Kit => copy_unframed(link, size_of(model), |size| {
            let sender = first_of(model, model.family, |other| [other.width, other.height] == size)?;
            Some((size_of(sender), sender))
        }),
        Found::Chip { width, height } => {
            let sender = first_of(model, model.family, |other| size_of(other) == (width, height)).unwrap_or(model);
            copy_unframed(link, (width, height), |size| {
                (size == [width as u8, height as u8]).then_some(((width, height), sender))
            })
        }
        Found::Edip { .. } => Ok((copy_edip(&mut EdipLink::greet(link, found)?.0)?, model)),
    }
}

/// `recognise` gives the true size and the sender, if two bytes are the size that opens the answer.
fn copy_unframed(
    link: &mut Link,
    asked: (usize, usize),
    recognise: impl Fn([u8; 2]) -> Option<((usize, usize), &'static Model)>,
) -> Result<(Bitmap, &'static Model), UnitError> {
    link.resync(&[])?;
    link.send(&request(link.model, asked), PATIENCE)?;
    let deadline = link.deadline(2 * link.model.packing.value.data_len(asked.0, asked.1), 5 * PATIENCE);
    let opening = |heard: &[u8]| recognise(*heard.last_chunk()?);
    // The codes of keys may come ahead of the size.
    let heard = link
        .collect(deadline, |heard| opening(heard).is_some() || heard.len() == MAX_STRAY_BYTES)?
        .ok_or_else(|| link.silence())?;
    let Some(((width, height), sender)) = opening(&heard) else {
        return Err(UnitError::WrongUnit(format!("it sends a picture of {}x{} pixels", heard[0], heard[1])));
    };
    let packing = sender.packing.value;
    let pixels = link.collect(deadline, |bytes| bytes.len() == packing.data_len(width, height))?;
    let screen = pixels.and_then(|pixels| packing.unpack(width, height, &pixels));
    Ok((screen.ok_or_else(|| link.silence())?, sender))
}

/// The datasheet describes two answers. This takes the one in its table of replies: the command that would draw the
/// picture again.
fn copy_edip(unit: &mut EdipLink) -> Result<Bitmap, UnitError> {
    let model = unit.link.model;
    let (packing, (width, height)) = (model.packing.value, size_of(model));
    let (opening, len) =
        (command(model, Op::Picture, &[0, 0], &[model.width, model.height]), packing.data_len(width, height));
    let picture = |output: &[u8]| {
        let start = output.windows(opening.len()).position(|window| window == opening)? + opening.len();
        packing.unpack(width, height, output.get(start..start + len)?)
    };
    for _ in 0..TRIES {
        if let Some(screen) = unit.ask(&request(model, (width, height)), len, picture)? {
            return Ok(screen);
        }
    }
    Err(unit.link.blame(UnitError::NoHardCopy))
}
