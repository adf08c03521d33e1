"""Works with the extension in a real VS Code, by keyboard and mouse, and looks at the bytes on the disk.

Usage: vscode.py KITCOMP VSIX CODE_SERVER_ENTRY [FOLDER_FOR_SCREENSHOTS]. vscode.sh prepares all of these.
"""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from webdriver import Chromium, eventually

KITCOMP, VSIX, CODE_SERVER, *PHOTOGRAPHS = (Path(argument).resolve() for argument in sys.argv[1:])
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

# WebDriver's codes for keys.
ENTER, CTRL, END = "\ue007", "\ue009", "\ue010"
F1, F2, F5 = "\ue031", "\ue032", "\ue035"

FIND_IN_EXPLORER = """return [...document.querySelectorAll(".explorer-folders-view .label-name")]
  .find((label) => label.textContent === arguments[0])"""

MAIN = "HOME = 1\nINCLUDE <dos.kmi>\nMacro: 0\n  #MN HOME\n"
DOS = 'Macro: HOME\r\n#zl 0,0,"Tür öffnen"\r\n#zl 0,20,"Größe"\r\n'
SETTINGS = {
    "kitcomp.path": str(KITCOMP),
    "kitcomp.port": "sim",
    "security.workspace.trust.enabled": False,
    "remote.autoForwardPorts": False,
    "workbench.startupEditor": "none",
    "workbench.colorTheme": "Default Dark Modern",
    # code-server saves as one types, which the desktop program does not.
    "files.autoSave": "off",
}


class Code(Chromium):
    def press(self, *keys: str) -> None:
        actions = [{"type": "keyDown", "value": key} for key in keys]
        actions += [{"type": "keyUp", "value": key} for key in reversed(keys)]
        self.call("/actions", {"actions": [{"type": "key", "id": "keys", "actions": actions}]})

    def type(self, text: str) -> None:
        for character in text:
            self.press(character)

    def texts(self, selector: str) -> list[str]:
        """The texts of the visible elements that match."""
        script = "return [...document.querySelectorAll(arguments[0])].filter((it) => it.checkVisibility())"
        return [" ".join(text.split()) for text in self.script(f"{script}.map((it) => it.textContent)", selector)]

    def shows(self, selector: str, text: str = "") -> None:
        eventually(f"{text!r} in {selector}", lambda: any(text in shown for shown in self.texts(selector)), 60)

    def has_focus(self, selector: str) -> None:
        matches = "return document.activeElement.matches(arguments[0])"
        eventually(f"the focus in {selector}", lambda: self.script(matches, selector))

    def choose(self, typed: str, offered: str) -> None:
        """Types into the open list, and takes its first entry."""
        self.has_focus(".quick-input-box input")
        self.type(typed)
        self.shows(".quick-input-list .focused", offered)
        self.press(ENTER)

    def command(self, name: str) -> None:
        self.press(F1)
        self.choose(name, name)

    def open(self, name: str, line: int = 1, column: int = 1) -> None:
        def has_opened() -> bool:
            self.click(self.script(FIND_IN_EXPLORER, name))
            time.sleep(0.5)
            self.command("View: Focus First Editor Group")
            time.sleep(0.5)
            is_focused = self.script("return document.activeElement.matches('.editor-instance textarea')")
            return is_focused and any(name in title for title in self.texts(".tab.active"))

        # A busy window may miss the click, or take the focus back.
        eventually(f"the focus in {name}", has_opened, 60)
        self.press(CTRL, "g")
        self.choose(f"{line}:{column}", f"line {line} and character {column}")
        self.has_focus(".editor-instance textarea")

    def click(self, element: object, x: int = 0, y: int = 0) -> None:
        """Clicks at a distance from the element's middle."""
        move = {"type": "pointerMove", "origin": element, "x": x, "y": y}
        self.mouse(move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0})

    def complains(self, text: str) -> None:
        self.shows(".notification-list-item-message", text)
        # A message slides in, and a screenshot should show all of it.
        time.sleep(1)

    def clear_messages(self) -> None:
        self.command("Notifications: Clear All Notifications")

    def rename(self, name: str) -> None:
        self.open("main.kmc")
        self.press(F2)
        self.has_focus(".rename-input")
        self.type(name + ENTER)

    def enter_frame(self) -> None:
        find = "return document.querySelector('iframe.webview, iframe#active-frame')"
        eventually("a frame", lambda: self.script(find))
        self.call("/frame", {"id": self.script(find)})


def mend_a_typing_mistake(code: Code, folder: Path) -> Iterator[str]:
    code.open("typo.kmc", 3, 8)
    code.shows(".codicon-lightbulb-autofix")
    code.press(CTRL, ".")
    code.shows(".action-widget", "Change to LEFT")
    code.photograph("quick-fix")
    code.press(ENTER)
    eventually("no finding", lambda: not code.texts(".squiggly-error"))
    code.press(F5)
    code.shows(".output-view", "burned and verified")
    assert (folder / "typo.kmc").read_text() == "LEFT = 4\nMacro: 0\n  #P LEFT, 1\n"
    yield "a quick fix mends a name, and F5 saves, builds and burns"


def spare_a_dos_file(code: Code, folder: Path) -> Iterator[str]:
    def assert_unchanged() -> None:
        assert (folder / "dos.kmi").read_bytes() == DOS.encode("cp437")
        assert (folder / "main.kmc").read_text() == MAIN
        code.clear_messages()

    code.rename("START")
    code.complains("dos.kmi is in cp437")
    code.photograph("rename-refused")
    assert_unchanged()
    yield "a rename that would reach a DOS file is refused, with the reason"

    code.open("dos.kmi")
    code.command("View: Focus Problems")
    code.shows(".markers-panel .marker-message-details-container", "dos.kmi is in cp437")
    assert len(code.texts(".markers-panel .marker-icon")) == 1
    code.open("dos.kmi")
    code.command("Format Document")
    code.complains("dos.kmi is in cp437")
    code.photograph("format-refused")
    assert not code.texts(".tab.dirty")
    assert_unchanged()
    yield "a misread file has one finding, and is not formatted"

    code.open("dos.kmi")
    code.type(END + " ")
    code.shows(".tab.dirty")
    code.press(F5)
    code.shows(".quick-input-list .focused", "main.kmc")
    assert len(code.texts(".quick-input-list .monaco-list-row")) == 1
    code.photograph("includers")
    code.press(ENTER)
    code.complains("dos.kmi is in cp437")
    code.photograph("save-refused")
    assert_unchanged()
    assert not (folder / "main.eep").exists()
    yield "F5 offers only the source that includes the file, and does not save a misread one"


def take_both_ways_out(code: Code, folder: Path) -> Iterator[str]:
    def holds(text: str, encoding: str) -> None:
        eventually(f"the renamed {encoding}", lambda: (folder / "dos.kmi").read_bytes() == text.encode(encoding))

    def reopen(typed: str, encoding: str) -> None:
        code.command("Change File Encoding")
        code.choose("Reopen", "Reopen with Encoding")
        code.choose(typed, encoding)
        code.shows(".editor-instance .view-lines", "Größe")

    code.command("File: Revert File")
    eventually("no changed file", lambda: not code.texts(".tab.dirty"))
    reopen("437", "CP 437")
    code.rename("START")
    holds(DOS.replace("HOME", "START"), "cp437")
    yield "reopened as cp437, the file is renamed in and keeps its umlauts"

    code.command("View: Close All Editors")
    subprocess.run([KITCOMP, "fmt", "--to-utf8", folder / "dos.kmi"], check=True, capture_output=True)
    code.open("dos.kmi")
    # VS Code remembers the encoding that was chosen by hand.
    code.shows(".markers-panel .marker-message-details-container", "dos.kmi is in utf-8")
    reopen("utf8", "UTF-8")
    code.rename("FIRST")
    holds(DOS.replace("HOME", "FIRST"), "utf-8-sig")
    yield "the same holds after fmt --to-utf8"


def preview_beside_the_source(code: Code, folder: Path) -> Iterator[str]:
    code.command("View: Close All Editors")
    code.open("panel.kmc")
    code.press(CTRL, F5)
    code.shows(".editor-group-container:not(.active) .tab", "Preview panel.kmc")
    code.command("View: Toggle Panel Visibility")
    code.enter_frame()
    code.enter_frame()
    code.shows("#model", "KIT240-7")
    picture = "return document.getElementById('screen').toDataURL()"
    before, canvas = code.script(picture), code.script("return document.getElementById('screen')")
    size = code.script("return arguments[0].getBoundingClientRect().toJSON()", canvas)
    # The Stop key is at 70, 115 of 240 by 128 pixels.
    code.click(canvas, int(size["width"] * (70 / 240 - 0.5)), int(size["height"] * (115 / 128 - 0.5)))
    eventually("the key's screen", lambda: code.script(picture) != before)
    code.photograph("preview")
    with (folder / "panel.kmc").open("a") as source:
        source.write("  #P NOWHERE, 1\n")
    code.shows("#findings", "NOWHERE")
    code.call("/frame", {"id": None})
    yield "the preview stands beside the source, takes a touch and follows a save"


def start_code_server(cleanup: contextlib.ExitStack, home: Path) -> str:
    """Installs the extension, and gives the address of the window."""
    for scope in ["User", "Machine"]:
        (home / scope).mkdir(parents=True)
        (home / scope / "settings.json").write_text(json.dumps(SETTINGS))
    command = ["node", str(CODE_SERVER), f"--user-data-dir={home}", f"--config={home}/config.yaml"]
    command += [f"--extensions-dir={home}/extensions", "--disable-telemetry", "--disable-update-check"]
    environment = os.environ | {"EXTENSIONS_GALLERY": "{}"}
    subprocess.run([*command, f"--install-extension={VSIX}"], env=environment, check=True, capture_output=True)
    command += ["--auth=none", "--bind-addr=127.0.0.1:0"]
    server = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True, start_new_session=True)
    cleanup.enter_context(server)
    # The whole group, with the language server and the preview's server.
    cleanup.callback(os.killpg, server.pid, signal.SIGKILL)
    addresses = (re.search(r"listening on (http://\S+)", line) for line in server.stdout or [])
    return next(filter(None, addresses))[1]


def main() -> None:
    with contextlib.ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        folder = scratch / "project"
        shutil.copytree(EXAMPLES, folder)
        (folder / "main.kmc").write_text(MAIN)
        (folder / "dos.kmi").write_bytes(DOS.encode("cp437"))
        (folder / "typo.kmc").write_text("LEFT = 4\nMacro: 0\n  #P LEFTT, 1\n")
        address = start_code_server(cleanup, scratch / "home")
        code = Code(cleanup, scratch / "profile", PHOTOGRAPHS)
        cleanup.callback(code.photograph, "last")
        code.call("/url", {"url": f"{address}?folder={folder}"})
        code.shows(".explorer-folders-view", "dos.kmi")
        trials = [mend_a_typing_mistake, spare_a_dos_file, take_both_ways_out, preview_beside_the_source]
        passed = 0
        for trial in trials:
            for what in trial(code, folder):
                print("ok:", what, flush=True)
                passed += 1
        print(f"vscode: {passed} passed, 0 failed")


main()
