"""Headless Chromium, driven through chromedriver. Both are found on the PATH."""

import base64
import contextlib
import json
import os
import re
import shutil
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1400,900",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def eventually(what: str, holds: Callable[[], object], seconds: int = 30) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline, f"never came: {what}"
        time.sleep(0.02)


class Chromium:
    """It runs until `cleanup` closes. Screenshots go into each of the folders `photographs`."""

    def __init__(self, cleanup: contextlib.ExitStack, profile: Path, photographs: list[Path]) -> None:
        self.photographs = photographs
        command = ["chromedriver", "--port=0"]
        driver = cleanup.enter_context(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        )
        cleanup.callback(driver.kill)
        ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout or [])
        self.url = f"http://127.0.0.1:{next(filter(None, ports))[1]}/session"
        # Chromium's sandbox refuses to start as root.
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        options = {"args": [*FLAGS, *as_root, f"--user-data-dir={profile}"], "binary": shutil.which("chromium")}
        self.url += "/" + self.call("", {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})["sessionId"]
        cleanup.callback(self.call, "", method="DELETE")

    def call(self, path: str, body: object = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        with DIRECT.open(urllib.request.Request(self.url + path, data, method=method), timeout=120) as response:
            return json.load(response)["value"]

    def script(self, text: str, *arguments: object) -> Any:
        return self.call("/execute/sync", {"script": text, "args": arguments})

    def mouse(self, *actions: object) -> None:
        self.call("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]})

    def photograph(self, name: str) -> None:
        for folder in self.photographs:
            (folder / f"{name}.png").write_bytes(base64.b64decode(self.call("/screenshot")))
