"""Works the pages of `kitcomp serve` in headless Chromium while a host is on the unit's line.

Usage: line.py KITCOMP [FOLDER_FOR_SCREENSHOTS]
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import compress
from operator import not_
from pathlib import Path

from served import WIDTH, Page, Served, packet, preview
from webdriver import eventually

KITCOMP = Path(sys.argv[1]).resolve()
PHOTOGRAPHS = [Path(folder).resolve() for folder in sys.argv[2:]]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ACK, NAK = b"\x06", b"\x15"
# WebDriver's codes for keys that print nothing.
TAB, ENTER, RIGHT = "\ue004", "\ue007", "\ue014"
# Left, top, right and bottom.
Area = tuple[int, int, int, int]


def photograph_in_both_themes(page: Page, name: str) -> None:
    for theme in ("dark", "light"):
        page.devtools("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": theme}])
        assert page.script("return getComputedStyle(document.documentElement).colorScheme") == theme
        page.photograph(f"{name}-{theme}")


def conversation(page: Page, cleanup: contextlib.ExitStack) -> Iterator[str]:
    served = Served(cleanup, KITCOMP, "incubator.kmc", "--line", "tcp:0")
    page.open(served.url)
    page.says("line-state", "Waiting")
    host = cleanup.enter_context(served.connect())
    host.sendall(packet(b"\x1bZL\x08\x42<img src=x><b>\0\x1bRS\x96\x16\xa0\x20"))
    assert host.recv(1) == ACK
    page.says("line-state", "connected")
    page.says("conversation", '#ZL 8, 66, "<img src=x><b>"')
    assert page.script("return document.querySelector('#conversation img, #conversation code b')") is None
    host.sendall(b"\x11\x03\x1bDL\x00")
    assert host.recv(1) == NAK
    page.says("conversation", "the checksum is $00")
    yield "a host's bytes are decoded and stay text, and a refusal has its reason"

    page.mouse(page.over_dot(155, 27))
    page.says("origin-text", "#RS 150, 22, 160, 32")
    photograph_in_both_themes(page, "page")
    yield "a pixel names the host's command, in a light and a dark theme"

    page.script("document.getElementById('source-line').focus()")
    page.type("#RS 0, NOWHERE, 1, 1" + ENTER)
    page.says("source-problem", "NOWHERE")
    page.script("document.getElementById('source-line').value = ''")
    page.type("#RS 0, 0, XMAX, YMAX" + ENTER)
    eventually("a dark screen", lambda: "." not in page.screen())
    page.type("home" + ENTER)
    page.shows(preview(KITCOMP, "incubator.kmc"))
    yield "the field takes source lines with the project's constants, and a macro's name"


def tab_to(page: Page, name: str) -> None:
    def is_reached() -> bool:
        if page.script("return document.activeElement.ariaLabel") == name:
            return True
        page.type(TAB)
        return False

    eventually(f"the focus on {name}", is_reached)


def display(page: Page, cleanup: contextlib.ExitStack) -> Iterator[str]:
    def shows(*steps: str) -> None:
        page.shows(preview(KITCOMP, "incubator.kmc", *steps))

    served = Served(cleanup, KITCOMP, "incubator.kmc", "--line", "tcp:0")
    page.open(served.url + "display")
    shows()
    box = page.box("#screen")
    assert page.script("return innerWidth") == round(box["width"]) and box["top"] >= 0
    assert page.script("return document.body.innerText.trim()") == ""
    yield "/display is the screen alone, as wide as the window"

    for name in ("Program", "Sterilise"):
        tab_to(page, name)
        page.type(ENTER)
    shows("tap:20/115", "item:3")
    tab_to(page, "Settings")
    page.type(" ")
    shows("key:TO_SETTINGS")
    tab_to(page, "bar 1")
    page.type(RIGHT * 5)
    shows("key:TO_SETTINGS", "tap:239/67")
    photograph_in_both_themes(page, "display")
    yield "the keyboard works a menu, a key and a slider"

    served.stop()
    page.says("trouble", "No connection")
    page.photograph("display-gone")
    page.touch(180, 115)
    served = Served(cleanup, KITCOMP, "incubator.kmc", "--line", "tcp:0", "--listen", served.url.split(":")[2][:-1])
    shows()
    assert page.text("trouble") == ""
    with served.connect() as host:
        host.sendall(packet(b"\x1bGD\x00\x11\xef\x11"))
        eventually("the host's line", lambda: page.screen()[17 * WIDTH : 18 * WIDTH] == "#" * WIDTH)
    yield "/display says when the server is gone, and comes back with it"


class Controlled:
    """An example that examples/controller.py drives over the line, while its page is open."""

    def __init__(self, page: Page, cleanup: contextlib.ExitStack, source: str, *unit: str) -> None:
        self.page, self.source = page, source
        served = Served(cleanup, KITCOMP, *unit, "--line", "tcp:0")
        command = [sys.executable, "controller.py", source, "--port", served.line]
        path = f"{KITCOMP.parent}{os.pathsep}{os.environ['PATH']}"
        controller = subprocess.Popen(command, env={**os.environ, "PATH": path}, start_new_session=True)
        cleanup.enter_context(controller)
        # Its `kitcomp run` is in the same process group.
        cleanup.callback(os.killpg, controller.pid, signal.SIGKILL)
        page.open(served.url)

    def shows(self, temperature: Area, power: int, *steps: str) -> None:
        """The screen after these steps, with the heater at this power and a temperature that keeps changing."""

        def split(screen: str) -> tuple[str, str]:
            left, top, right, bottom = temperature
            inside = [left <= at % WIDTH <= right and top <= at // WIDTH <= bottom for at in range(len(screen))]
            return "".join(compress(screen, inside)), "".join(compress(screen, map(not_, inside)))

        def has_shown_two_temperatures() -> bool:
            reading, rest = split(self.page.screen())
            if rest == expected and "#" in reading and "." in reading:
                readings.add(reading)
            return len(readings) > 1

        readings: set[str] = set()
        _, expected = split(preview(KITCOMP, self.source, *steps, f"use:READING/0/{power}"))
        eventually(f"live readings after {steps}", has_shown_two_temperatures, seconds=60)


def boiler(page: Page, cleanup: contextlib.ExitStack) -> Iterator[str]:
    example, temperature = Controlled(page, cleanup, "panel.kmc", "--model", "KIT240-7"), (28, 36, 94, 67)
    example.shows(temperature, 0)
    page.touch(20, 115)
    example.shows(temperature, 100, "key:START")
    page.photograph("boiler")
    for x in (110, 180, 215):
        page.touch(x, 115)
    steps = ["key:START", "key:MODE", "key:DOWN", "key:ENTER"]
    example.shows(temperature, 100, *steps)
    page.touch(70, 115)
    example.shows(temperature, 0, *steps, "key:STOP")
    yield "the controller plays the boiler on a blank KIT, and heeds its keys"


def incubator(page: Page, cleanup: contextlib.ExitStack) -> Iterator[str]:
    example, temperature = Controlled(page, cleanup, "incubator.kmc", "incubator.kmc"), (164, 0, 214, 15)
    example.shows(temperature, 0)
    page.touch(207, 52)
    example.shows(temperature, 100, "key:HEATER_ON")
    page.photograph("incubator")
    page.touch(180, 115)
    example.shows(temperature, 100, "key:TO_SETTINGS")
    # The home page draws its switch off, and the controller sets it again.
    page.touch(60, 115)
    example.shows(temperature, 100, "key:HEATER_ON")
    page.touch(207, 52)
    example.shows(temperature, 0)
    yield "the controller drives the incubator on a burned eDIP, from page to page"


def main() -> None:
    with contextlib.ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        os.chdir(shutil.copytree(EXAMPLES, scratch / "examples"))
        page = Page(cleanup, scratch / "profile", PHOTOGRAPHS)
        passed = 0
        for trial in (display, conversation, incubator, boiler):
            with contextlib.ExitStack() as servers:
                for what in trial(page, servers):
                    print("ok:", what)
                    passed += 1
        print(f"line: {passed} passed, 0 failed")


main()
