"""Works the pages of `kitcomp serve` in headless Chromium while a host is on the unit's line.

Usage: line.py KITCOMP [FOLDER_FOR_SCREENSHOTS]
"""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from served import WIDTH, Page, Served, packet, preview
from webdriver import eventually

KITCOMP = Path(sys.argv[1]).resolve()
PHOTOGRAPHS = [Path(folder).resolve() for folder in sys.argv[2:]]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ACK, NAK = b"\x06", b"\x15"
# WebDriver's codes for keys that print nothing.
TAB, ENTER, RIGHT = "\ue004", "\ue007", "\ue014"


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


def main() -> None:
    with contextlib.ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        os.chdir(shutil.copytree(EXAMPLES, scratch / "examples"))
        page = Page(cleanup, scratch / "profile", PHOTOGRAPHS)
        passed = 0
        for trial in (display, conversation):
            with contextlib.ExitStack() as servers:
                for what in trial(page, servers):
                    print("ok:", what)
                    passed += 1
        print(f"line: {passed} passed, 0 failed")


main()
