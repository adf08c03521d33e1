//! One code for each character that has none, free in every font that it is printed in.

use std::collections::{BTreeMap, BTreeSet};

use kitcomp_device::{ESC, MAX_OWN_CHARACTERS, Model};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::CodePage;
use rustc_hash::FxHashMap;

use super::advice;
use super::uses::printings;
use crate::annotations::CodeOrigin;
use crate::parts::{FreeCodes, NoCodeReason, StoredFont};
use crate::pass::PassResult;
use crate::{Code, Location};

/// In a text these break a line, make it flash, or start a command.
const MARKS: &[u8] = b"|~@\\#";

/// A stored font, with what it takes to tell whether a character can go into it.
struct Candidate<'a> {
    stored: &'a StoredFont,
    can_draw: Box<dyn Fn(char) -> bool + 'a>,
    shown: BTreeMap<u8, char>,
}

struct Chooser<'a> {
    pass: &'a PassResult,
    model: &'static Model,
    fonts: BTreeMap<u8, Candidate<'a>>,
    /// The codes that some text holds already.
    taken: BTreeSet<u8>,
}

/// Where a character is written, the statement that uses it there, and the stored fonts that show it.
struct Use {
    at: Location,
    statement: Location,
    fonts: Result<Vec<u8>, String>,
}

pub(crate) fn choose_codes(pass: &PassResult) -> FreeCodes {
    let fonts = pass.fonts.iter().map(|(number, stored)| {
        let face = &stored.source.face;
        (number, Candidate { stored, can_draw: face.repertoire(), shown: face.characters(&stored.font) })
    });
    let model = pass.scope.model();
    let mut chooser = Chooser { pass, model, fonts: fonts.collect(), taken: BTreeSet::new() };
    let mut uses = chooser.uses();
    let (mut free, mut left_over, mut has_wide_range) = (FreeCodes::default(), Vec::new(), false);
    for &character in pass.scope.tables.without_code() {
        let mut uses = uses.remove(&character).unwrap_or_default();
        uses.sort_by_key(|one| (one.statement.file, one.statement.span));
        let fonts: BTreeSet<u8> = uses.iter().flat_map(|one| &one.fonts).flatten().copied().collect();
        // A character that stands only in an unused constant needs no glyph. It gets a code if any font could draw it.
        let is_wanted = uses.iter().any(|one| one.fonts.is_ok()) || chooser.fonts_for(character, None).is_ok();
        let code = is_wanted.then(|| chooser.take_code(character, &fonts)).flatten();
        free.given.extend(code.map(|code| (character, code)));
        if code.is_none() && uses.iter().any(|one| one.fonts.is_ok()) {
            free.left_over.insert(character);
            left_over.extend(uses.iter().map(|one| one.at));
            has_wide_range |= fonts.iter().any(|number| !chooser.fonts[number].stored.font.codes().end().is_ascii());
        }
        for Use { at, statement, fonts } in uses {
            if let Err(help) = fonts {
                free.refused.entry(at).or_insert(NoCodeReason { help, statement });
            }
        }
    }
    free.shortage = left_over.into_iter().min_by_key(|at| (at.file, at.span)).map(|at| {
        let (fitting, all) = (free.given.len(), free.given.len() + free.left_over.len());
        let message =
            format!("the texts have {all} different characters without a code on the {model}, but only {fitting} fit");
        Code::NoCharacterCode.at(at, message).help(advice::no_code_left(has_wide_range))
    });
    free
}

impl Chooser<'_> {
    /// Finds where each character without a code is used. It also fills `taken`.
    fn uses(&mut self) -> FxHashMap<char, Vec<Use>> {
        let mut fonts_at = FxHashMap::<Location, Vec<Option<u8>>>::default();
        for printing in printings(self.pass) {
            if printing.text.contains(&FreeCodes::PLACEHOLDER) {
                fonts_at.entry(printing.location).or_default().push(printing.font);
            }
            self.taken.extend(printing.text);
        }
        let (mut uses, mut known) = (FxHashMap::<char, Vec<Use>>::default(), FxHashMap::default());
        for (statement, typed) in self.pass.annotations.all_typed() {
            for typed in typed.iter().filter(|typed| typed.coding == CodeOrigin::Free) {
                let (character, at) = (typed.character, typed.location);
                let mut in_font =
                    |&font| known.entry((character, font)).or_insert_with(|| self.fonts_for(character, font)).clone();
                let fonts = match fonts_at.get(&statement) {
                    Some(fonts) => {
                        fonts.iter().map(&mut in_font).collect::<Result<Vec<_>, _>>().map(|all| all.concat())
                    }
                    None => Err(advice::not_drawn()),
                };
                uses.entry(character).or_default().push(Use { at, statement, fonts });
            }
        }
        uses
    }

    /// The stored fonts that need a glyph if `character` is printed in `font`, or else what to do.
    fn fonts_for(&self, character: char, font: Option<u8>) -> Result<Vec<u8>, String> {
        let able = self.fonts.iter().filter(|(_, candidate)| (candidate.can_draw)(character));
        let able: Vec<u8> =
            able.map(|(&number, _)| number).filter(|&number| font.is_none_or(|font| font == number)).collect();
        // If the font's own line is faulty, it is unknown whether it has the character, so no second error is given.
        let is_faulty =
            |number| !self.fonts.contains_key(&number) && self.pass.annotations.heading(Slot::Font(number)).is_some();
        if !able.is_empty() || font.is_some_and(is_faulty) {
            return Ok(able);
        }
        Err(match font.and_then(|number| Some((number, self.fonts.get(&number)?))) {
            Some((number, candidate)) => advice::cannot_draw(number, &candidate.stored.source.name),
            None => advice::not_stored(self.model, character, font),
        })
    }

    /// Chooses a code. The first choice is one at which the fonts already have the character. The second is its DOS
    /// code, which stays the same as the source grows, so that a host can rely on it.
    fn take_code(&mut self, character: char, fonts: &BTreeSet<u8>) -> Option<u8> {
        let fonts = || fonts.iter().map(|number| &self.fonts[number]);
        let shows = |font: &Candidate, code| font.shown.get(&code) == Some(&character);
        let is_free = |&code: &u8| {
            !self.taken.contains(&code)
                && fonts().all(|font| shows(font, code) || font.stored.font.glyph(code).is_none())
        };
        let is_plain = |&code: &u8| code > MAX_OWN_CHARACTERS && code != ESC && !MARKS.contains(&code);
        let there =
            (1..=u8::MAX).filter(is_plain).find(|&code| fonts().len() > 0 && fonts().all(|font| shows(font, code)));
        let dos = [CodePage::CP437, CodePage::CP850].into_iter().filter_map(|page| page.code(character));
        let all = dos.chain(128..=u8::MAX).chain((1..b' ').chain([127]).filter(is_plain));
        let is_unused = |&code: &u8| self.model.family.decode_char(code).is_none();
        let code =
            there.or_else(|| all.clone().filter(is_unused).find(is_free)).or_else(|| all.clone().find(is_free))?;
        self.taken.insert(code);
        Some(code)
    }
}
