"""Measures the pages of `kitcomp serve` in headless Chromium: their delay, and their memory under long traffic.

Usage: display_speed.py KITCOMP [delay] [memory]. Prints each figure beside its goal, and exits with 1 if one is missed.
"""

import contextlib
import random
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from served import Page, Served, packet
from webdriver import eventually

KITCOMP = Path(sys.argv[1]).resolve()
INCUBATOR = str(Path(__file__).resolve().parents[2] / "examples" / "incubator.kmc")
COMMANDS = 200
# Ten bits a byte.
AN_HOUR_OF_BYTES = 115200 // 10 * 3600
POLL = b"\x12\x01S\x66"

# Notes when the top left dot has changed. The time is that of the next frame, by which the change has been painted.
WATCH_THE_CORNER = """
const context = document.getElementById("screen").getContext("2d");
const corner = () => context.getImageData(0, 0, 1, 1).data[1];
let last = corner();
window.changes = [];
(function watch() {
  if (corner() !== last) requestAnimationFrame(() => changes.push(Date.now() / 1000));
  last = corner();
  requestAnimationFrame(watch);
})();
"""


class Figure(NamedTuple):
    what: str
    value: float
    limit: float
    detail: str


def delay(page: Page, served: Served) -> Iterator[Figure]:
    """From a host's command, which inverts the whole screen, to the frame that shows it."""
    page.open(served.url + "display")
    eventually("the screen", lambda: "#" in page.screen())
    page.script(WATCH_THE_CORNER)
    dice, delays = random.Random(1), []
    with served.connect() as host:
        for _ in range(COMMANDS):
            sent = time.time()
            host.sendall(packet(b"\x1bDI"))
            host.recv(1)
            # The pause varies, so that the commands meet the page's polls at every phase.
            time.sleep(dice.uniform(0.1, 0.15))
            eventually("the change", lambda: page.script("return changes.length"))
            delays.append(page.script("return changes.pop()") - sent)
    detail = f"95 in 100; the median is {statistics.median(delays):.3f}, the slowest {max(delays):.3f}"
    yield Figure("seconds from a command to /display", statistics.quantiles(delays, n=20)[-1], 0.1, detail)


def traffic(dice: random.Random) -> bytes:
    """A second's worth of a busy host: changing texts, bars, pictures, polls, and a damaged packet."""
    reading = b"\x1bRL\x08\x27\x76\x46\x1bZR\x76\x27%d\0\x1bBA\x01%c\x1bSB\x02ok"
    packets = [packet(reading % (dice.randrange(10**6), dice.randrange(20, 100))) + POLL for _ in range(80)]
    packets += [packet(b"\x1bUL%c%c\x18\x12" % (dice.randrange(200), 20) + dice.randbytes(54)) for _ in range(130)]
    return b"".join(packets) + b"\x11\x03\x1bDL\x00"


def memory(page: Page, served: Served) -> Iterator[Figure]:
    """An hour's bytes, sent as fast as the unit takes them. The growth counts from the end of the first tenth."""

    def sample() -> dict[str, float]:
        time.sleep(0.2)
        status = Path(f"/proc/{served.process.pid}/status").read_text()
        page.devtools("HeapProfiler.collectGarbage")
        return {
            "MB of the server": int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024,
            "MB of the page's scripts": page.devtools("Runtime.getHeapUsage")["usedSize"] / 2**20,
            "nodes of the page": page.devtools("Memory.getDOMCounters")["nodes"],
        }

    def sizes() -> dict[str, float]:
        """The least of several samples, since the page polls on and may make new garbage before it is measured."""
        samples = [sample() for _ in range(15)]
        return {what: min(one[what] for one in samples) for what in samples[0]}

    page.open(served.url)
    dice, sent, early = random.Random(1), 0, None
    with served.connect() as host:
        while sent < AN_HOUR_OF_BYTES:
            second = traffic(dice)
            host.sendall(second)
            sent += len(second)
            # The damaged packet comes last, and its NAK is the only one.
            while not host.recv(1 << 16).endswith(b"\x15"):
                pass
            if early is None and sent > AN_HOUR_OF_BYTES / 10:
                early = sizes()
        page.says("refusals", "refused")
        late = sizes()
    assert early
    for what, size in late.items():
        yield Figure(f"growth in an hour: {what}", size / early[what], 1.2, f"{size:.1f} / {early[what]:.1f}")


def main() -> None:
    missed = False
    with contextlib.ExitStack() as cleanup:
        profile = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        page = Page(cleanup, profile, [])
        for part in (delay, memory):
            if part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
                for what, value, limit, detail in part(page, Served(cleanup, KITCOMP, INCUBATOR, "--line", "tcp:0")):
                    print(f"{what:<44}{value:8.3f}  {'ok' if value <= limit else 'MISSED':<7}limit {limit:<5} {detail}")
                    missed |= value > limit
    sys.exit(missed)


main()
