// The page for working on a source: the screen, with the unit's inputs, outputs, macros and findings around it.

import { followConversation, passLinesTo } from "./conversation.js";
import { byId, element, update } from "./dom.js";
import { canvas, passTouchesTo, pixelAt, place, showScreen } from "./screen.js";
import { Server } from "./server.js";

/**
 * @typedef {import("./server.js").Area} Area
 * @typedef {import("./server.js").Finding} Finding
 * @typedef {import("./server.js").State} State
 * @typedef {import("./server.js").Unit} Unit
 */

const BEZEL_PX = 62;
// The header, the bezel and the lines under the screen.
const SURROUND_PX = 280;
// With a host, the conversation should be in view too.
const CONVERSATION_PX = 220;
const SMALLEST_SCALE = 2;
const LARGEST_SCALE = 8;

const server = new Server(show);
/** @type {Area[]} A KIT's touch fields. */
let fields = [];

/**
 * The device pixels for a dot. A whole number keeps the dots crisp.
 * @param {Unit} unit
 * @param {boolean} hasLine
 */
function scaleFor({ width, height }, hasLine) {
  const across = (byId("stage").clientWidth - BEZEL_PX) / width;
  const down = Math.max(SMALLEST_SCALE, (innerHeight - SURROUND_PX - (hasLine ? CONVERSATION_PX : 0)) / height);
  return Math.max(1, Math.floor(devicePixelRatio * Math.min(LARGEST_SCALE, across, down)));
}

/** @type {(area: Area, label: string) => HTMLElement} */
const outline = (area, label) => place(element("span", {}, element("b", {}, label)), area);

/** @param {Area[]} areas */
function showFields(areas) {
  fields = areas;
  byId("grid-option").hidden = areas.length === 0;
  byId("fields").replaceChildren(...areas.map((area, index) => outline(area, String(index + 1))));
}

/** @type {(touch: boolean, keys: Unit["keys"]) => void} */
const showKeys = (touch, keys) => {
  byId("keys-option").hidden = !touch;
  byId("keys").replaceChildren(...keys.map(({ area, name }) => outline(area, name)));
};

/** @param {import("./server.js").Origin} origin */
function placeOf({ macro, file, line }) {
  if (macro === null) return "From the host, or typed below";
  return file === null ? macro : `${file}:${line}, in ${macro}`;
}

/** @type {(isPointing: boolean, origin: State["origin"]) => void} */
const showOrigin = (isPointing, origin) => {
  const nothing = isPointing ? "No command has drawn here." : "";
  byId("origin-place").textContent = origin ? placeOf(origin) : nothing;
  byId("origin-text").textContent = origin?.text ?? "";
};

/** @type {(on: boolean, label: string) => HTMLElement} */
const lamp = (on, label) => element("span", { className: on ? "lamp on" : "lamp", title: on ? "on" : "off" }, label);

/** @type {(levels: number | null, bit: number) => boolean} */
const isHigh = (levels, bit) => (((levels ?? 0) >> bit) & 1) === 1;

const switches = () => [...byId("inputs").querySelectorAll("input")];

/** @type {(count: number, first: number) => void} */
const buildSwitches = (count, first) => {
  byId("inputs-heading").hidden = count === 0;
  byId("inputs").replaceChildren(...Array.from({ length: count }, (_, bit) =>
    element("label", {}, element("input", { type: "checkbox", className: "switch" }), String(first + bit))));
};

/** @type {(count: number, first: number, inputs: number | null, outputs: number | null) => void} */
const showPorts = (count, first, inputs, outputs) => {
  byId("ports").hidden = count === 0;
  switches().forEach((input, bit) => (input.checked = isHigh(inputs, bit)));
  byId("outputs").replaceChildren(...Array.from({ length: count }, (_, bit) => lamp(isHigh(outputs, bit), String(first + bit))));
};

/** @param {Pick<Unit, "backlight" | "brightness" | "buzzer" | "contrast" | "symbols" | "selected">} extras */
function showExtras({ backlight, brightness, buzzer, contrast, symbols, selected }) {
  byId("extras").replaceChildren(...[
    backlight !== null && lamp(backlight, brightness === null ? "Backlight" : `Backlight ${brightness} %`),
    buzzer !== null && lamp(buzzer, "Buzzer"),
    contrast !== null && element("span", {}, `Contrast ${contrast}`),
    symbols.length > 0 && element("span", {}, `Symbols ${symbols.join(" ")}`),
    !selected && element("span", {}, "Deselected"),
  ].flatMap((extra) => extra || []));
}

/** @param {Unit["macros"]} macros */
function showMacros(macros) {
  byId("macros").replaceChildren(...macros.map(({ kind, number, numbered, name }) =>
    element("button", { type: "button", onclick: () => server.ask(`/run/${kind}/${number}`) },
      numbered ? `${kind} ${number}` : kind, ...(name ? [" ", element("b", {}, name)] : []))));
}

/** @type {(model: string, used: number, capacity: number | null) => void} */
const showMemory = (model, used, capacity) => {
  byId("model").textContent = model;
  byId("memory").hidden = capacity === null;
  Object.assign(byId("fill"), { max: capacity ?? 1, value: used });
  byId("usage").textContent = `${used} of ${capacity} bytes`;
};

/** @param {number[]} bytes */
function showSent(bytes) {
  byId("sent").textContent = bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
  byId("sent").scrollTop = byId("sent").scrollHeight;
}

/** @param {State["line"]} line */
function showLine(line) {
  byId("line").hidden = line === null;
  // A host's polls would drown these bytes. The conversation shows them with their meaning.
  byId("output").hidden = line !== null;
  if (!line) return;
  const states = {
    waiting: "Waiting for a host",
    connected: line.isSerial ? "The port is open" : "A host is connected",
    unplugged: "Unplugged; trying again",
  };
  byId("line-address").textContent = line.address;
  byId("line-state").replaceChildren(lamp(line.state === "connected", states[line.state]));
}

/** @param {Finding} finding */
function itemFor({ severity, code, place: where, message, help, excerpt, marked: [start, end] }) {
  /** @type {(from: number, to?: number) => string} */
  const part = (from, to) => [...excerpt].slice(from, to).join("");
  return element("li", { className: severity },
    element("div", {}, element("strong", {}, `${severity}[${code}]`), message),
    element("div", { className: "place" }, where),
    element("pre", {}, part(0, start), element("mark", {}, part(start, end)), part(end)),
    element("div", { className: "help" }, help ?? ""));
}

/** @type {(findings: Finding[], notices: string[]) => void} */
const showFindings = (findings, notices) => {
  const notes = notices.map((text) => element("li", { className: "warning" }, element("strong", {}, "unit"), text));
  byId("findings").replaceChildren(...findings.map(itemFor), ...notes);
};

/** @param {State | null} state */
function verdictOn(state) {
  if (!state) return ["error", "kitcomp serve has ended"];
  const { stale, findings, unit, file } = state;
  if (stale) return ["error", unit ? "Does not build; showing the last good screen" : "Does not build"];
  if (findings.length > 0) return ["warning", findings.length === 1 ? "1 warning" : `${findings.length} warnings`];
  return ["", file ? "Up to date" : "No source"];
}

/** @param {string[]} verdict */
function showVerdict([className, textContent]) {
  Object.assign(byId("verdict"), { className, textContent });
}

/** @param {string} file */
function showFile(file) {
  byId("file").textContent = file;
  document.title = file ? `${file} · kitcomp` : "kitcomp";
}

/** @param {State | null} state */
function show(state) {
  update(showVerdict, verdictOn(state));
  if (!state) return;
  update(showFile, state.file);
  update(showFindings, state.findings, state.notices);
  update(showSent, state.sent);
  update(showLine, state.line);
  if (!state.unit) return;
  const { unit } = state;
  const { backlight, brightness, buzzer, contrast, symbols, selected } = unit;
  showScreen(unit, scaleFor(unit, state.line !== null));
  canvas.style.width = `${canvas.width / devicePixelRatio}px`;
  update(showFields, unit.fields);
  update(showKeys, unit.touch, unit.keys);
  update(showOrigin, server.pointer !== null, state.origin);
  update(buildSwitches, unit.ports, unit.firstPort);
  update(showPorts, unit.outputPorts, unit.firstPort, unit.inputs, unit.outputs);
  update(showExtras, { backlight, brightness, buzzer, contrast, symbols, selected });
  update(showMacros, unit.macros);
  update(showMemory, unit.model, unit.used, unit.capacity);
}

/** @param {PointerEvent} event */
function point(event) {
  const { x, y } = (server.pointer = pixelAt(event));
  const field = 1 + fields.findIndex(([left, top, width, height]) => x >= left && x < left + width && y >= top && y < top + height);
  byId("pointer").textContent = `x ${x}, y ${y}${field ? `   field ${field}` : ""}`;
}

/** @param {string} id */
const isChecked = (id) => /** @type {HTMLInputElement} */ (byId(id)).checked;

canvas.addEventListener("pointermove", point);
canvas.addEventListener("pointerdown", point);
canvas.onpointerleave = () => {
  server.pointer = null;
  byId("pointer").textContent = "";
};
byId("outline").onchange = () => (byId("keys").hidden = !isChecked("outline"));
byId("grid").onchange = () => (byId("fields").hidden = !isChecked("grid"));
byId("inputs").onchange = () => server.ask(`/inputs/${switches().reduce((levels, input, bit) => levels | (Number(input.checked) << bit), 0)}`);
byId("restart").onclick = () => server.ask("/restart");

passTouchesTo(server);
passLinesTo(server);
server.follow();
followConversation();
