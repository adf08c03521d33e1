//! Macros that run by the clock.

use std::time::Duration;

use kitcomp_device::edip::PROCESSES;

use crate::TENTH;

/// A cycle with no pause still takes time on a unit.
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Once,
    Round,
    PingPong,
}

impl Order {
    pub(crate) fn of_cycle(ping_pong: bool) -> Self {
        if ping_pong { Self::PingPong } else { Self::Round }
    }
}

/// Normal macros, one after another.
#[derive(Clone)]
pub(crate) struct Series {
    first: u8,
    last: u8,
    order: Order,
    turn: usize,
    tenths: u8,
    /// When its next macro is due. `None` while a macro runs, since the pause starts only after that.
    due: Option<Duration>,
}

impl Series {
    /// Its first macro runs after a pause.
    pub(crate) fn new([first, last, tenths]: [u8; 3], order: Order) -> Self {
        Self { first, last, order, turn: 0, tenths, due: None }
    }

    pub(crate) fn starting_at(self, time: Duration) -> Self {
        Self { due: Some(time), ..self }
    }

    pub(crate) fn set_pace(&mut self, tenths: u8) {
        (self.tenths, self.due) = (tenths, None);
    }

    fn is_due(&mut self, now: Duration) -> bool {
        *self.due.get_or_insert(now + SHORTEST_PAUSE.max(TENTH * self.tenths.into())) <= now
    }

    /// The macro whose turn it is. A series that has had its last turn is taken away.
    fn take_turn(place: &mut Option<Self>) -> Option<u8> {
        let series = place.as_mut()?;
        let (span, turn) = (usize::from(series.first.abs_diff(series.last)), series.turn);
        let round = if series.order == Order::PingPong { (2 * span).max(1) } else { span + 1 };
        let offset = turn.min(2 * span - turn) as u8;
        let number = if series.first <= series.last { series.first + offset } else { series.first - offset };
        (series.turn, series.due) = ((turn + 1) % round, None);
        place.take_if(|series| series.order == Order::Once && series.turn == 0);
        Some(number)
    }
}

/// What started a timed macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timer {
    Cycle,
    Process,
}

#[derive(Clone, Default)]
pub(crate) struct Timers {
    /// The delayed or cyclic macros, which the host or a touch ends.
    pub(crate) cycle: Option<Series>,
    /// The eDIP's process macros, by priority. One with a pace of 0 stands still.
    pub(crate) processes: [Option<Series>; PROCESSES as usize],
    pub(crate) processes_held: bool,
}

impl Timers {
    fn live(&self) -> impl Iterator<Item = &Series> {
        self.cycle
            .iter()
            .chain(self.processes.iter().flatten().filter(|process| !self.processes_held && process.tenths > 0))
    }

    pub(crate) fn any(&self) -> bool {
        self.live().next().is_some()
    }

    pub(crate) fn next_turn(&self) -> Option<Duration> {
        self.live().filter_map(|series| series.due).min()
    }

    /// The macro to start now that the unit is idle. The longest overdue goes first, so that none starves.
    pub(crate) fn take_due(&mut self, now: Duration) -> Option<(Timer, u8)> {
        let processes = self
            .processes
            .iter_mut()
            .filter(|place| !self.processes_held && place.as_ref().is_some_and(|it| it.tenths > 0));
        let places = processes.map(|place| (Timer::Process, place)).chain([(Timer::Cycle, &mut self.cycle)]);
        let due = places.filter_map(|(timer, place)| place.as_mut()?.is_due(now).then_some((timer, place)));
        let (timer, place) = due.min_by_key(|(_, place)| place.as_ref().map(|series| series.due))?;
        Some((timer, Series::take_turn(place)?))
    }
}
