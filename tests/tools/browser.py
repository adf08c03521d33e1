"""Operates the touch examples in headless Chromium while a source is edited, and walks through their galleries.

Usage: browser.py KITCOMP [FOLDER_FOR_SCREENSHOTS].
"""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import served
from served import DOWN, UP, Page, Served
from webdriver import eventually

KITCOMP = Path(sys.argv[1]).resolve()
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PHOTOGRAPHS = [Path(folder).resolve() for folder in sys.argv[2:]]


def preview(*steps: str, source: str = "panel.kmc") -> str:
    return served.preview(KITCOMP, source, *steps)


def visible_texts(browser: Page, selector: str) -> list[str]:
    visible = "[...document.querySelectorAll(arguments[0])].filter((node) => node.offsetWidth)"
    return list(browser.script(f"return {visible}.map((node) => node.textContent)", selector))


def operate_kit(browser: Page) -> Iterator[str]:
    shows = browser.shows
    eventually("the page", lambda: browser.text("model") == "KIT240-7")
    shows(preview())
    browser.touch(20, 115)
    shows(preview("touch:51"))
    assert (browser.text("sent"), browser.text("pointer")) == ("52 31 0D", "x 20, y 115   field 51")
    assert visible_texts(browser, "#outputs .on") == ["1"]
    yield "a click is a touch"

    browser.click("#inputs input")
    shows(preview("touch:51", "port:254", "wait:6"))
    shows(preview("touch:51", "port:254"))
    browser.click("#inputs input")
    so_far = ("touch:51", "port:254", "port:255")
    shows(preview(*so_far))
    yield "a switch runs a port macro, and its area flashes"

    browser.click("#macros button:nth-child(6)")
    shows(preview(*so_far, "macro:11"))
    browser.click("#grid")
    assert len(visible_texts(browser, "#fields span")) == 60
    browser.click("#grid")
    yield "macros run from the list, and the grid shows"

    included = Path("panel.kmi")
    included.write_text(included.read_text().replace("BOILER 2", "BOILER 7"))
    saved = time.monotonic()
    shows(preview(*so_far, "macro:11"))
    yield f"a save refreshes the screen, and keeps the page ({time.monotonic() - saved:.2f} s)"

    browser.click("#restart")
    shows(preview())

    good = preview("touch:55")
    source = Path("panel.kmc")
    sound = source.read_text()
    source.write_text(sound + '  #ZL 4, STATUS_X, "<img src=x><b>bold</b>"\n')
    eventually("the error", lambda: "<img src=x><b>bold</b>" in browser.text("findings"))
    assert "E015" in browser.text("findings")
    assert browser.script("return document.querySelector('#findings img, #findings b')") is None
    browser.touch(110, 115)
    shows(good)
    browser.photograph("kit")
    source.write_text(sound)
    eventually("the error to go", lambda: browser.text("verdict") == "Up to date")
    yield "an error shows as text, and the last good screen still works"

    fetched = browser.script("return performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin)")
    assert set(fetched) == {browser.script("return location.origin")}
    yield "nothing is fetched from elsewhere"


def operate_edip(browser: Page) -> Iterator[str]:
    def shows(*steps: str) -> None:
        browser.shows(preview(*steps, source="incubator.kmc"))

    eventually("the page", lambda: browser.text("model") == "eDIP240-7")
    shows()
    browser.touch(207, 52)
    shows("key:HEATER_ON")
    assert browser.text("sent").endswith("1B 41 01 0A")
    browser.touch(207, 52)
    shows()
    yield "a button picture switches on and off"

    # The menu opens above its key, so its last item lies just over that.
    browser.mouse(browser.over_dot(20, 115), DOWN, browser.over_dot(20, 94), UP)
    shows("tap:20/115", "item:3")
    yield "sliding from a menu key onto an item chooses it"

    before = browser.screen()
    browser.mouse(browser.over_dot(180, 115), DOWN)
    eventually("the key to show that it is held", lambda: browser.screen() != before)
    assert browser.screen()[: 240 * 100] == before[: 240 * 100]
    browser.mouse(UP)
    shows("key:TO_SETTINGS")
    yield "a key is held down, and acts when it is let go"

    browser.touch(210, 34)
    shows("key:TO_SETTINGS", "key:FAN_HIGH")
    browser.mouse(browser.over_dot(170, 67), DOWN, browser.over_dot(100, 67))
    shows("key:TO_SETTINGS", "key:FAN_HIGH", "drag:170/67/100/67")
    browser.mouse(UP)
    yield "a radio group changes over, and a slider follows the drag"

    browser.mouse(browser.over_dot(110, 8))
    line = 1 + Path("incubator.kmi").read_text(encoding="utf-8").splitlines().index("  #RS 0, 0, XMAX, 15")
    eventually("the line", lambda: browser.text("origin-text") == "#RS 0, 0, XMAX, 15")
    assert browser.text("origin-place") == f"incubator.kmi:{line}, in macro 20 (NEW_PAGE)"
    browser.click("#outline")
    outlined = visible_texts(browser, "#keys b")
    assert sorted(outlined) == ["FAN_HIGH", "FAN_LOW", "FAN_NORMAL", "TO_HOME", "TO_SERVICE", "bar 1"]
    browser.mouse(browser.over_dot(62, 67))
    eventually("the bar's line", lambda: "HUMIDITY" in browser.text("origin-text"))
    browser.photograph("edip")
    yield "a pixel tells its line, and keys are outlined with their names"

    steps = ["key:TO_SETTINGS"]
    for x, y, key in [(180, 115, "TO_SERVICE"), (180, 115, "TO_FILTER")]:
        browser.touch(x, y)
        steps.append(f"key:{key}")
        shows(*steps)
    browser.touch(78, 72)
    shows()
    yield "a dialog is answered, and a timed macro leads home"


def walk_gallery(browser: Page, source: str, x: int, y: int, goal: str) -> Iterator[str]:
    subprocess.run([KITCOMP, "screens", source, "-o", goal], capture_output=True, check=True)
    # Alone in a folder, to show that it needs no other file.
    browser.open(Path(shutil.move(f"{goal}/index.html", f"{goal}.html")).resolve().as_uri())
    assert browser.script("return [...document.images].every((picture) => picture.naturalWidth === 240)")
    browser.photograph(f"{goal}-map")
    browser.script("document.querySelector('article').scrollIntoView()")
    browser.mouse(browser.over_dot(x, y, "article img"), DOWN, UP)
    eventually("the key's screen", lambda: browser.script("return document.querySelector(':target')?.id") == goal)
    browser.photograph(goal)
    yield f"a key in the gallery of {source} leads to its screen"


def trials(browser: Page, cleanup: contextlib.ExitStack) -> Iterator[str]:
    for source, operate in [("panel.kmc", operate_kit), ("incubator.kmc", operate_edip)]:
        browser.open(Served(cleanup, KITCOMP, source).url)
        yield from operate(browser)
    yield from walk_gallery(browser, "panel.kmc", 70, 115, "stop")
    yield from walk_gallery(browser, "incubator.kmc", 180, 115, "settings")


def main() -> None:
    with contextlib.ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        os.chdir(shutil.copytree(EXAMPLES, scratch / "examples"))
        passed = 0
        for what in trials(Page(cleanup, scratch / "profile", PHOTOGRAPHS), cleanup):
            print("ok:", what)
            passed += 1
        print(f"browser: {passed} passed, 0 failed")


main()
