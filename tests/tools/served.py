"""A running `kitcomp serve`, and its pages in a browser."""

import contextlib
import socket
import subprocess
from pathlib import Path
from typing import Any

from webdriver import Chromium, eventually

WIDTH, HEIGHT = 240, 128
DOWN, UP = {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}

# The canvas as the rows of a screen, read from the first pixel of each dot.
READ_SCREEN = """
const canvas = document.getElementById("screen"), scale = canvas.width / 240;
const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
return Array.from({ length: 240 * 128 }, (_, i) =>
  data[4 * scale * (Math.floor(i / 240) * canvas.width + (i % 240)) + 1] < 128 ? "#" : ".").join("");
"""


class Served:
    """It runs until it is stopped, or until `cleanup` closes."""

    def __init__(self, cleanup: contextlib.ExitStack, kitcomp: Path, *arguments: str) -> None:
        listen = [] if "--listen" in arguments else ["--listen", "0"]
        command = [str(kitcomp), "serve", *arguments, *listen]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        cleanup.enter_context(self.process)
        cleanup.callback(self.stop)
        assert self.process.stdout
        self.url = self.process.stdout.readline().strip()
        self.line = self.process.stdout.readline().strip() if "--line" in arguments else ""

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def connect(self) -> socket.socket:
        """A host on its TCP line."""
        host = socket.create_connection(("127.0.0.1", int(self.line.rsplit(":", 1)[1])), timeout=120)
        host.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return host


class Page(Chromium):
    """A browser that knows the pages of a display with 240 by 128 dots."""

    def open(self, url: str) -> None:
        self.call("/url", {"url": url})

    def devtools(self, command: str, **parameters: object) -> Any:
        return self.call("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def text(self, name: str) -> str:
        return str(self.script("return document.getElementById(arguments[0]).textContent", name))

    def says(self, name: str, text: str) -> None:
        eventually(f"{text!r} in #{name}", lambda: text in self.text(name))

    def screen(self) -> str:
        return str(self.script(READ_SCREEN))

    def shows(self, screen: str) -> None:
        eventually("the screen of the preview", lambda: self.screen() == screen)

    def box(self, selector: str) -> Any:
        return self.script("return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector)

    def over(self, selector: str, across: float = 0.5, down: float = 0.5) -> dict[str, object]:
        box = self.box(selector)
        x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
        return {"type": "pointerMove", "x": int(x), "y": int(y)}

    def over_dot(self, x: int, y: int, selector: str = "#screen") -> dict[str, object]:
        return self.over(selector, (x + 0.5) / WIDTH, (y + 0.5) / HEIGHT)

    def click(self, selector: str) -> None:
        self.mouse(self.over(selector), DOWN, UP)

    def touch(self, x: int, y: int) -> None:
        self.mouse(self.over_dot(x, y), DOWN, UP)

    def type(self, keys: str) -> None:
        strokes = [{"type": stroke, "value": key} for key in keys for stroke in ("keyDown", "keyUp")]
        self.call("/actions", {"actions": [{"type": "key", "id": "keyboard", "actions": strokes}]})


def preview(kitcomp: Path, source: str, *steps: str) -> str:
    """What `kitcomp preview` shows, from its half blocks."""
    command = [str(kitcomp), "preview", source, *(f"--step={step}" for step in steps)]
    lines = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()
    return "".join("#" if block in half else "." for row in lines[1:-1] for half in ("▀█", "▄█") for block in row[1:-1])


def packet(commands: bytes) -> bytes:
    """An eDIP's packet, as page 8 of its datasheet has it."""
    head = bytes([0x11, len(commands)]) + commands
    return head + bytes([sum(head) % 256])
