use kitcomp_bitmap::Bitmap;
use kitcomp_eeprom::{Content, Image, Names};
use kitcomp_sim::Panel;

use super::findings::Exploration;
use super::search::Search;
use crate::{Action, ExpandTemplate, StepRunner};

// The budget of a search, in pixels drawn. A project with more macros has more to find, and gets more.
const BASE_WORK: u64 = 700_000_000;
const WORK_A_MACRO: u64 = 5_000_000;

/// A project, and how to search it for screens.
#[non_exhaustive]
pub struct Explorer<'a> {
    pub image: &'a Image,
    pub names: &'a Names,
    /// The most screens to find. A limit above the default raises the budget of work in proportion.
    pub limit: usize,
    /// The host's macros and templates are tried after these steps.
    pub from: Vec<Action>,
    /// The names of the templates to try as a host would, with their default values.
    pub templates: Vec<String>,
    pub expand: ExpandTemplate<'a>,
}

impl<'a> Explorer<'a> {
    pub const DEFAULT_LIMIT: usize = 1000;

    pub fn new(image: &'a Image, names: &'a Names) -> Self {
        let expand = &|_: &str| Err("only a source has templates".to_owned());
        Self { image, names, limit: Self::DEFAULT_LIMIT, from: Vec::new(), templates: Vec::new(), expand }
    }

    /// Finds the screens. The same project always gives the same result.
    ///
    /// If one of the steps in `from` cannot be done, this gives its index and the reason.
    pub fn explore(&self) -> Result<Exploration, (usize, String)> {
        let mut search = Search::new(self);
        let power_on = search.power_on();
        search.check_steps(&power_on)?;
        Ok(search.run(&power_on))
    }

    pub(crate) fn allowed_work(&self) -> u64 {
        let macros = self.image.program.items.iter().filter(|item| matches!(item.content, Content::Macro(_))).count();
        let by_default = BASE_WORK + WORK_A_MACRO * macros as u64;
        (by_default / Self::DEFAULT_LIMIT as u64).saturating_mul(self.limit.max(Self::DEFAULT_LIMIT) as u64)
    }

    /// What a unit that was just switched on shows after the actions, if they can be done.
    pub(crate) fn screen_after(&self, switched_on: &dyn Panel, actions: &[Action]) -> Option<Bitmap> {
        let mut runner = StepRunner { unit: switched_on.fork(), film: None };
        Action::play_all(&mut runner, actions, self.expand).ok().map(|()| runner.unit.screen())
    }
}

/// Finds the screens of an image, `limit` of them at most. [`Explorer`] has more settings.
pub fn explore(image: &Image, names: &Names, limit: usize) -> Exploration {
    let explorer = Explorer { limit, ..Explorer::new(image, names) };
    let mut search = Search::new(&explorer);
    let power_on = search.power_on();
    search.run(&power_on)
}
