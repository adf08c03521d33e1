//! How fast values reach the screen, on the virtual line. It needs gcc, for the C drivers.
//!
//! Each kind of host shows the reading of its touch example: one value at a time, values back to back, and ten values
//! a second for ten minutes while keys are pressed.

mod edip;
mod kit;

use std::process::ExitCode;
use std::time::Duration;

use kitcomp_sim::Line;

const SHARE_GOAL: f64 = 0.8;
const TENTH: Duration = Duration::from_millis(100);
/// While nothing moves, the virtual line's clock goes in steps of this size.
const CLOCK_STEP: Duration = Duration::from_millis(1);

/// A host that has started, and the line to its unit.
trait Host {
    fn line(&mut self) -> &mut Line;

    /// Hands over a reading, as soon as the host takes one.
    fn show(&mut self, text: &str, level: u8);

    /// Goes on until all readings are on the screen.
    fn finish(&mut self);

    /// Serves the unit until this time, or a little longer.
    fn serve_until(&mut self, time: Duration);

    /// How often it has seen the key at [`Subject::key`] pressed.
    fn keys_seen(&mut self) -> usize;
}

/// A kind of host.
struct Subject {
    name: &'static str,
    start: Box<dyn Fn(u32) -> Box<dyn Host>>,
    /// The bytes of the commands of a reading, those that carry them on the line, and those of one poll.
    value_len: usize,
    frame_len: usize,
    poll_len: usize,
    key: (i32, i32),
}

fn main() -> ExitCode {
    let mut is_met = true;
    for subject in kit::subjects().into_iter().chain(edip::subjects()) {
        println!("{}, a value of {} bytes:", subject.name, subject.value_len);
        for baud in [9600, 115_200] {
            let byte_time = Duration::from_secs(10) / baud;
            let allowed = byte_time * (subject.value_len + subject.frame_len + subject.poll_len) as u32 + CLOCK_STEP;
            let delay = longest_delay(&mut *(subject.start)(baud)).div_duration_f64(allowed);
            let share =
                (byte_time * subject.value_len as u32).div_duration_f64(time_per_value(&mut *(subject.start)(baud)));
            println!(
                "  {baud:>6} baud: at worst {delay:.2} of the time of its bytes and one poll (goal 1.00); \
                 back to back, {share:.2} of the line (goal {SHARE_GOAL:.2})"
            );
            is_met &= delay <= 1.0 && share >= SHARE_GOAL;
        }
        let (pressed, seen) = keys_in_ten_minutes(&mut *(subject.start)(9600), subject.key);
        println!("  ten values a second for ten minutes at 9600 baud: {seen} of {pressed} keys");
        is_met &= seen == pressed;
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Every reading has four characters, and differs from the one before.
fn show(host: &mut dyn Host, index: u32) {
    host.show(&format!("{}.{}", 20 + index % 70, index % 10), (index % 100) as u8);
}

/// Values come at odd intervals, so that they meet every moment of a poll.
fn longest_delay(host: &mut dyn Host) -> Duration {
    let mut due = host.line().elapsed() + Duration::from_secs(5);
    let delay = |index| {
        due += Duration::from_micros(331_337);
        host.serve_until(due);
        show(host, index);
        host.finish();
        host.line().elapsed() - due
    };
    (0..300).map(delay).max().unwrap_or_default()
}

fn time_per_value(host: &mut dyn Host) -> Duration {
    const VALUES: u32 = 500;
    let start = host.line().elapsed() + Duration::from_secs(5);
    host.serve_until(start);
    (0..VALUES).for_each(|index| show(host, index));
    host.finish();
    (host.line().elapsed() - start) / VALUES
}

/// A finger stays for 0.2 s, and comes every 0.7 s. Gives how many keys were pressed, and how many the host saw.
fn keys_in_ten_minutes(host: &mut dyn Host, (x, y): (i32, i32)) -> (usize, usize) {
    let (start, mut pressed) = (host.line().elapsed() + Duration::from_secs(5), 0);
    for tenth in 0..6000 {
        host.serve_until(start + TENTH * tenth);
        show(host, tenth);
        let panel = host.line().unit.panel().expect("the unit has a face");
        match tenth % 7 {
            1 => {
                panel.finger_down(x, y);
                pressed += 1;
            }
            3 => panel.finger_up(),
            _ => {}
        }
    }
    host.serve_until(start + TENTH * 6010);
    (pressed, host.keys_seen())
}
