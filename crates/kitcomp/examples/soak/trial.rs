//! One faulty burn and the clean one after it, all chosen by a seed.

use std::time::Duration;

use fastrand::Rng;
use kitcomp::SimPort;
use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Align, Area, Family, MacroKind, Model, Op, TextFlow};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};
use kitcomp_serial::{Burned, Flow, ForeignContent, Link, LinkSettings, UnitError, burn_edip, burn_kit};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Fault, Faults, Line, SerialUnit, Unit};

/// Until the command is given again. A flipped bit can make a pause of up to 25.5 s.
const INTERVAL: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    /// The burn got over its faults.
    Survived,
    /// It failed, and the same command repaired it.
    Repaired,
}

/// A unit, and how it is wired.
struct Desk {
    model: &'static Model,
    baud: u32,
    settings: LinkSettings,
    edip: EdipSetup,
    drops_cts_late: bool,
}

/// The kind of unit and how it fared, or what went wrong.
pub(crate) fn run(seed: u64) -> Result<(&'static str, Ending), String> {
    let mut dice = Rng::with_seed(seed);
    let desk = Desk::choose(&mut dice, seed.is_multiple_of(2));
    let image = random_image(&mut dice, desk.model);
    let before = match dice.u8(..8) {
        0 => image.to_bin(),
        1..4 => Vec::new(),
        _ => random_image(&mut dice, desk.model).to_bin(),
    };
    let before = Eeprom::holding(desk.model, before);
    let complaint = |what: &str| format!("seed {seed}, {} at {} baud: {what}", desk.kind(), desk.baud);
    let holds_image = |port: &SimPort| port.line.unit.eeprom().bytes().starts_with(&image.used);

    // A rehearsal counts the bytes, so that every fault that is planned can strike.
    let mut port = desk.switch_on(before.clone());
    desk.burn(&mut port, &image).map_err(|error| complaint(&format!("no fault, yet {error}")))?;
    let traffic = port.line.faults.carried();

    let mut port = desk.switch_on(before);
    port.line.faults = random_faults(&mut dice, traffic);
    let succeeded = desk.burn(&mut port, &image).is_ok();
    if succeeded && !holds_image(&port) {
        return Err(complaint("success was reported of a wrong EEPROM"));
    }

    let mut port = if dice.u8(..4) == 0 { desk.switch_on(port.line.unit.eeprom().clone()) } else { desk.mend(port) };
    let ending = if succeeded { Ending::Survived } else { Ending::Repaired };
    match desk.burn(&mut port, &image) {
        Ok(_) if holds_image(&port) => Ok((desk.kind(), ending)),
        Ok(_) => Err(complaint("the clean run reported success of a wrong EEPROM")),
        Err(error) => Err(complaint(&format!("the clean run failed: {error}"))),
    }
}

impl Desk {
    fn choose(dice: &mut Rng, is_edip: bool) -> Self {
        let kits: Vec<_> = Model::all().iter().filter(|model| model.family == Family::Kit).collect();
        let model = if is_edip { Model::EDIP240 } else { kits[dice.usize(..kits.len())] };
        let (bare, refuses) = (dice.u8(..3) == 0, dice.bool());
        let flow = if model.has_rts_cts() && dice.bool() { Flow::RtsCts } else { Flow::None };
        let address = (is_edip && !bare && dice.u8(..4) == 0).then(|| dice.u8(..));
        Self {
            model,
            baud: [9600, 38400, 115_200][dice.usize(..3)],
            settings: LinkSettings { flow, address, scan_baud: false },
            edip: EdipSetup { bare, refusal_seed: refuses.then(|| dice.u64(..)), ..EdipSetup::default() },
            drops_cts_late: dice.u8(..8) == 0,
        }
    }

    fn kind(&self) -> &'static str {
        match (self.model.family, self.settings.flow, self.edip.bare) {
            (Family::Edip, _, false) => "eDIP, packets",
            (Family::Edip, _, true) => "eDIP, bare",
            (_, Flow::RtsCts, _) => "KIT, RTS/CTS",
            (_, Flow::None, _) => "KIT, 3 wires",
        }
    }

    fn switch_on(&self, eeprom: Eeprom) -> SimPort {
        self.plug_in(match (self.model.family, self.settings.address) {
            (Family::Edip, Some(address)) => Box::new(EdipUnit::new(eeprom, self.edip).with_address(address)),
            (Family::Edip, None) => Box::new(EdipUnit::new(eeprom, self.edip)),
            _ => Box::new(Unit::new(self.model, eeprom)),
        })
    }

    /// A new cable to a unit that has stayed on, and may be in the middle of a command.
    fn mend(&self, port: SimPort) -> SimPort {
        let mut unit = port.line.unit;
        unit.advance(INTERVAL);
        unit.take_output();
        self.plug_in(unit)
    }

    fn plug_in(&self, unit: Box<dyn SerialUnit>) -> SimPort {
        let mut line = Line::new(unit, self.baud);
        line.handshake = self.settings.flow == Flow::RtsCts;
        if self.drops_cts_late {
            line.cts_margin = 0;
        }
        SimPort::new(line)
    }

    fn burn(&self, port: &mut SimPort, image: &Image) -> Result<Burned, UnitError> {
        let link = &mut Link::new(port, self.model, self.settings);
        match self.model.family {
            Family::Edip => burn_edip(link, image, &mut |_| ()),
            _ => burn_kit(link, image, ForeignContent::Refuse, &mut |_| ()),
        }
    }
}

/// Up to six lost bytes and flipped bits, and in one burn of three a cut cable.
fn random_faults(dice: &mut Rng, traffic: usize) -> Faults {
    let is_cut = dice.u8(..3) == 0;
    let noise = Faults::seeded(dice.u64(..), dice.usize(usize::from(!is_cut)..=6), traffic);
    if is_cut { noise.and(dice.usize(..traffic), Fault::Cut) } else { noise }
}

/// Macros and pictures. After a fault the unit may take either for commands.
fn random_image(dice: &mut Rng, model: &'static Model) -> Image {
    let start_up = model.encode(Op::Screen(Area::Invert), &[], &[]).unwrap_or_default();
    let mut items = vec![Item { slot: Slot::Macro(model.power_on_macro(), 0), content: Content::Macro(start_up) }];
    for number in 1..dice.u8(2..12) {
        let commands = (0..dice.usize(1..20)).filter_map(|_| random_command(dice, model)).flatten().collect();
        items.push(Item { slot: Slot::Macro(MacroKind::Normal, number), content: Content::Macro(commands) });
        if dice.bool() {
            items.push(Item { slot: Slot::Picture(number), content: Content::Picture(random_picture(dice)) });
        }
    }
    Image::build(Program { items, ..Program::empty(model) }, None).expect("so few items fit")
}

fn random_command(dice: &mut Rng, model: &'static Model) -> Option<Vec<u8>> {
    let corners = [model.width, model.height, model.width, model.height].map(|limit| dice.u8(..limit));
    let text: Vec<_> = (0..dice.usize(1..20)).map(|_| dice.alphanumeric() as u8).collect();
    match dice.u8(..8) {
        0 => model.encode(Op::Wait, &[dice.u8(1..10)], &[]),
        1 => model.encode(Op::Send, &[], &text),
        2 => model.encode(Op::Picture, &corners[..2], &model.packing.value.encode(&random_picture(dice))?),
        3 | 4 => model.encode(Op::Text(TextFlow::Across(Align::Start)), &corners[..2], &text),
        5 => model.encode(Op::Area(Area::Invert), &corners, &[]),
        _ => model.encode(Op::Line, &corners, &[]),
    }
}

fn random_picture(dice: &mut Rng) -> Bitmap {
    let (width, height) = (dice.usize(1..40), dice.usize(1..24));
    let pixels: Vec<_> = (0..width * height).map(|_| dice.bool()).collect();
    Bitmap::from_fn(width, height, |x, y| pixels[y * width + x])
}
