#!/usr/bin/env python3
"""A heater's controller, for panel.kmc or incubator.kmc. Its arguments are those of `kitcomp run`."""

import json
import signal
import sys
import threading
import time
from subprocess import PIPE, Popen

display = Popen(["kitcomp", "run", "--json", *sys.argv[1:]], stdin=PIPE, stdout=PIPE, bufsize=1, encoding="utf-8")
signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends both programs, with no traceback.
state = {"ready": False, "heating": False}


def use(template: str, *values: str | int) -> None:
    if state["ready"] and display.stdin:
        display.stdin.write(json.dumps({"use": template, "with": values}) + "\n")


def listen() -> None:
    for event in map(json.loads, display.stdout or []):
        if event["event"] in ("ready", "lost"):
            state.update(ready=event["event"] == "ready", heating=False)
        elif event["event"] == "error":
            print(event["message"], file=sys.stderr)
        elif event.get("name") in ("START", "HEATER_ON", "STOP", "HEATER_OFF"):
            state["heating"] = event["name"] in ("START", "HEATER_ON")
        elif ord("H") in event.get("bytes", []):  # The incubator has drawn its switch anew.
            use("HEATER", int(state["heating"]))


threading.Thread(target=listen, daemon=True).start()
temperature = 36.0
while display.poll() is None:
    power = 100 if state["heating"] else 0
    temperature += (20 + 0.6 * power - temperature) / 50  # Read your sensor here, and switch your heater.
    use("READING", f"{temperature:.1f}", power)
    time.sleep(0.5)
sys.exit(display.returncode)
