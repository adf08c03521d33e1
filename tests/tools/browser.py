"""Operates the touch example in headless Chromium while its source is edited.

Usage: browser.py KITCOMP [SCREENSHOT.png]. Speaks WebDriver to chromedriver, found on PATH.
"""

import base64
import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

KITCOMP = str(Path(sys.argv[1]).resolve())
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

# The canvas as the rows of a screen, read from the first pixel of each dot.
READ_SCREEN = """
const canvas = document.getElementById("screen"), scale = canvas.width / 240;
const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
return Array.from({ length: 240 * 128 }, (_, i) =>
  data[4 * scale * (Math.floor(i / 240) * canvas.width + (i % 240)) + 1] < 128 ? "#" : ".").join("");
"""


class Browser:
    def __init__(self, port, profile):
        self.url = f"http://127.0.0.1:{port}/session"
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--window-size=1400,900", f"--user-data-dir={profile}",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        # Chromium's sandbox refuses to start as root.
        flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        options = {"goog:chromeOptions": {"args": flags, "binary": shutil.which("chromium")}}
        self.url += "/" + self.call("", {"capabilities": {"alwaysMatch": options}})["sessionId"]

    def call(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        with DIRECT.open(urllib.request.Request(self.url + path, data, method=method), timeout=120) as response:
            return json.load(response)["value"]

    def script(self, text):
        return self.call("/execute/sync", {"script": text, "args": []})

    def text(self, name):
        return self.script(f"return document.getElementById('{name}').textContent")

    def click(self, selector, across=0.5, down=0.5):
        box = self.script(f"return document.querySelector('{selector}').getBoundingClientRect().toJSON()")
        place = {"x": int(box["x"] + across * box["width"]), "y": int(box["y"] + down * box["height"])}
        actions = [{"type": "pointerMove", **place}, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}]
        self.call("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]})

    def touch(self, x, y):
        self.click("#screen", (x + 0.5) / 240, (y + 0.5) / 128)


def eventually(what, holds):
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline, f"never came: {what}"
        time.sleep(0.01)


def preview(*steps):
    """What `kitcomp preview` shows, from its half blocks."""
    command = [KITCOMP, "preview", "panel.kmc", *(f"--step={step}" for step in steps)]
    rows = [row[1:-1] for row in subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()[1:-1]]
    return "".join("#" if block in half else "." for row in rows for half in ("▀█", "▄█") for block in row)


def operate(browser):
    def shows(screen):
        eventually("the screen of the preview", lambda: browser.script(READ_SCREEN) == screen)

    eventually("the page", lambda: browser.text("model") == "KIT240-7")
    shows(preview())
    browser.touch(20, 115)
    shows(preview("touch:51"))
    assert (browser.text("sent"), browser.text("pointer")) == ("52 31 0D", "x 20, y 115   field 51")
    assert browser.script("return [...document.querySelectorAll('#outputs .on')].map((lamp) => lamp.textContent)") == ["1"]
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
    assert browser.script("return [...document.querySelectorAll('#fields span')].filter((cell) => cell.offsetWidth).length") == 60
    browser.click("#grid")
    yield "macros run from the list, and the grid shows"

    included = Path("panel.kmi")
    included.write_text(included.read_text().replace("BOILER 2", "BOILER 7"))
    saved = time.monotonic()
    shows(preview())
    yield f"a save refreshes the screen ({time.monotonic() - saved:.2f} s)"

    good = preview("touch:55")
    source = Path("panel.kmc")
    sound = source.read_text()
    source.write_text(sound + '  #ZL 4, STATUS_X, "<img src=x><b>bold</b>"\n')
    eventually("the error", lambda: "<img src=x><b>bold</b>" in browser.text("findings"))
    assert "E015" in browser.text("findings") and browser.script("return document.querySelector('#findings img, #findings b')") is None
    browser.touch(110, 115)
    shows(good)
    for path in sys.argv[2:]:
        Path(path).write_bytes(base64.b64decode(browser.call("/screenshot")))
    source.write_text(sound)
    eventually("the error to go", lambda: browser.text("verdict") == "Up to date")
    yield "an error shows as text, and the last good screen still works"

    assert browser.script("return performance.getEntriesByType('resource').every(({ name }) => name.startsWith(location.origin))")
    yield "nothing is fetched from elsewhere"


def main():
    with contextlib.ExitStack() as cleanup:
        def start(*command):
            process = cleanup.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
            cleanup.callback(process.kill)
            return process.stdout

        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        os.chdir(shutil.copytree(EXAMPLES, scratch / "examples"))
        page = start(KITCOMP, "serve", "panel.kmc", "--listen", "0").readline().strip()
        ports = (re.search(r"successfully on port (\d+)", line) for line in start("chromedriver", "--port=0"))
        browser = Browser(next(filter(None, ports))[1], scratch / "profile")
        cleanup.callback(browser.call, "", method="DELETE")
        browser.call("/url", {"url": page})
        for passed, what in enumerate(operate(browser), 1):
            print("ok:", what)
        print(f"browser: {passed} passed, 0 failed")


main()
