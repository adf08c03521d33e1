use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Model, Rect};
use kitcomp_eeprom::Slot;
use kitcomp_sim::{Panel, Step};

use super::effect::Effect;
use super::explorer::Explorer;
use crate::Action;

/// All that was found. The first screen is the one after power-on.
#[derive(Debug)]
#[non_exhaustive]
pub struct Exploration {
    pub model: &'static Model,
    pub screens: Vec<Screen>,
    /// The touch, menu and port macros that never ran.
    pub unreached: Vec<Slot>,
    /// The limit, if the search is incomplete.
    pub stopped_at: Option<usize>,
    /// Whether it is incomplete because its budget of work ran out.
    pub ran_out_of_work: bool,
    /// The steps after which the host's macros and templates were tried.
    pub from: Vec<Action>,
    pub at_power_on: Effect,
}

impl Exploration {
    pub(super) fn empty(explorer: &Explorer) -> Self {
        Self {
            model: explorer.image.program.model,
            screens: Vec::new(),
            unreached: Vec::new(),
            stopped_at: None,
            ran_out_of_work: false,
            from: explorer.from.clone(),
            at_power_on: Effect::default(),
        }
    }

    /// Why the search is incomplete, if it is.
    pub fn why_incomplete(&self) -> Option<String> {
        self.stopped_at.map(|limit| match self.ran_out_of_work {
            true => "it used up its budget of work, and there may be more screens".to_owned(),
            false => {
                format!("it stopped at its limit of {}, and there are more", crate::gallery::count(limit, "screen"))
            }
        })
    }
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Screen {
    /// What `preview` shows after the actions.
    pub picture: Bitmap,
    /// The shortest way here from power-on.
    pub actions: Vec<Action>,
    /// The same without the templates, for which there is no [`Step`].
    pub steps: Vec<Step>,
    /// The name of the macro or template that drew it. Several screens may share one.
    pub name: String,
    /// A name for its files that no other screen has.
    pub stem: String,
    /// Whether it only combines what keys and macros have shown on earlier screens.
    pub is_combination: bool,
    /// The screen that this is a variant of, with a message, a menu or a switch changed. A page has its own index here.
    pub page: usize,
    /// The earlier screen that its last step starts from, and the label of what that step operates.
    pub from: Option<(usize, String)>,
    pub exits: Vec<Exit>,
    /// How many touch fields the source has made no key of. They only send their own number.
    pub plain_fields: usize,
}

impl Screen {
    /// The name of its picture in a gallery.
    pub fn file(&self) -> String {
        format!("{}.png", self.stem)
    }

    /// The screen that a unit shows now. The search fills in the rest as it goes on.
    pub(super) fn new(unit: &dyn Panel, actions: Vec<Action>, name: String, from: Option<(usize, String)>) -> Self {
        Self {
            picture: unit.screen(),
            actions,
            steps: Vec::new(),
            name,
            stem: String::new(),
            is_combination: false,
            page: 0,
            from,
            exits: Vec::new(),
            plain_fields: 0,
        }
    }
}

/// Something that can be done on a screen, and what comes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exit {
    pub action: Action,
    /// The same as `action`, or `wait:0` for a template.
    pub step: Step,
    /// The same as `action`, but it finds a key by its place. The key's code may change from version to version.
    pub(crate) by_place: Action,
    /// A key's label, an item's text, or some words for what has neither.
    pub label: String,
    pub area: Option<Rect>,
    /// The first macro that it runs.
    pub runs: Option<Slot>,
    pub effect: Effect,
    /// The same as `effect.sent`.
    pub sent: Vec<u8>,
    /// The screen that it leads to, or `None` if that is past the limit.
    pub target: Option<usize>,
}
