use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Model, Rect};
use kitcomp_eeprom::Slot;
use kitcomp_sim::Step;

/// All that was found. The first screen is the one after power-on.
#[derive(Debug)]
#[non_exhaustive]
pub struct Exploration {
    pub model: &'static Model,
    pub screens: Vec<Screen>,
    /// The touch, menu and port macros that never ran.
    pub unreached: Vec<Slot>,
    /// The limit, if there was more to find than that.
    pub stopped_at: Option<usize>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Screen {
    /// What `preview` shows after the steps.
    pub picture: Bitmap,
    pub steps: Vec<Step>,
    /// That of the macro which drew it. Several screens may share one.
    pub name: String,
    /// A name for its files that no other screen has.
    pub stem: String,
    /// Whether it only combines what keys and macros have shown on earlier screens.
    pub is_combination: bool,
    /// The earlier screen that its last step starts from, and what that step operates.
    pub from: Option<(usize, String)>,
    pub exits: Vec<Exit>,
    /// How many touch fields are no key of the source's, and so only send their own number.
    pub plain_fields: usize,
}

/// Something that can be done on a screen, and what comes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exit {
    pub step: Step,
    /// A key's label, an item's text, or some words for what has neither.
    pub label: String,
    pub area: Option<Rect>,
    /// The first macro that it runs.
    pub runs: Option<Slot>,
    /// What the unit sends to its host.
    pub sent: Vec<u8>,
    /// `None` if that screen is past the limit.
    pub target: Option<usize>,
}
