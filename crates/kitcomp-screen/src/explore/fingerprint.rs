use kitcomp_device::Rect;
use kitcomp_sim::{KeyKind, Panel};

pub(super) type Corners = [i32; 4];

/// What tells states apart.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Fingerprint {
    screen: usize,
    pub(super) layout: Layout,
    switches: Vec<bool>,
    inputs: Option<u8>,
    has_menu: bool,
}

/// The touch areas with their down and up codes, sorted.
pub(super) type Layout = Vec<(Corners, u8, u8)>;

pub(super) fn corners(area: Rect) -> Corners {
    [area.left, area.top, area.right, area.bottom]
}

pub(super) fn layout(unit: &dyn Panel) -> Layout {
    let mut layout: Layout = unit.keys().iter().map(|key| (corners(key.area), key.down, key.up)).collect();
    layout.sort_unstable();
    layout
}

pub(super) fn fingerprint(unit: &dyn Panel, screen: usize) -> Fingerprint {
    Fingerprint {
        screen,
        layout: layout(unit),
        switches: unit.keys().iter().map(|key| key.kind == KeyKind::Switch { on: true }).collect(),
        inputs: unit.status().inputs,
        has_menu: unit.menu().is_some(),
    }
}
