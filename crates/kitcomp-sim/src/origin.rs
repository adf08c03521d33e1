use std::sync::Arc;

use kitcomp_device::Rect;
use kitcomp_eeprom::Slot;

/// Where a command lies in the EEPROM's macros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub slot: Slot,
    /// Of the command's first byte, from the start of its macro.
    pub offset: usize,
}

/// The command that has drawn something.
#[derive(Clone)]
pub(crate) enum Author {
    Stored(Origin),
    /// A host's command, as a source would spell it. The text is freed with the last pixel that it drew.
    Host(Arc<str>),
}

/// For each pixel, the command that last drew there.
#[derive(Clone)]
pub(crate) struct Origins {
    bounds: Rect,
    pixels: Arc<Vec<Option<Author>>>,
}

impl Origins {
    pub(crate) fn new(bounds: Rect) -> Self {
        Self { bounds, pixels: Arc::new(vec![None; (bounds.width() * bounds.height()) as usize]) }
    }

    pub(crate) fn get(&self, x: i32, y: i32) -> Option<Author> {
        self.bounds.contains(x, y).then(|| self.pixels[(y * self.bounds.width() + x) as usize].clone())?
    }

    pub(crate) fn row_mut(&mut self, y: usize) -> &mut [Option<Author>] {
        let width = self.bounds.width() as usize;
        &mut Arc::make_mut(&mut self.pixels)[y * width..][..width]
    }

    pub(crate) fn take(&mut self, other: &Self, area: Rect) {
        for (x, y) in area.clip(self.bounds).points() {
            self.row_mut(y as usize)[x as usize] = other.get(x, y);
        }
    }
}
