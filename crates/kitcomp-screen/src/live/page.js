// Draws what the server's simulator shows, and passes on what the user does.
// Text from a source only ever becomes text nodes.

const POLL_MS = 50;
const BEZEL_PX = 62;
// The header, the bezel and the lines under the screen.
const SURROUND_PX = 280;
const COLOURS = { gap: "#bbd25e", light: "#b0c852", darkGap: "#3a4e30", dark: "#182822" };

const byId = (id) => document.getElementById(id);
const canvas = byId("screen");
let unit = null;
// The pixel under the mouse, and whether the button is down.
let pointer = null;
let pressed = false;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Runs `render` only when its data has changed, so that focus and selections survive.
const rendered = new Map();
function update(render, data) {
  const key = JSON.stringify(data);
  if (rendered.get(render) !== key) render(data);
  rendered.set(render, key);
}

function drawScreen({ width, height, pixels, room, headroom, density }) {
  // Whole device pixels for each dot keep it crisp.
  const scale = Math.max(1, Math.floor(density * Math.min(8, room / width, Math.max(2, headroom / height))));
  const dot = scale > 2 ? scale - 1 : scale;
  Object.assign(canvas, { width: width * scale, height: height * scale });
  canvas.style.width = `${canvas.width / density}px`;
  const context = canvas.getContext("2d");
  const bytes = pixels.split(" ").map((byte) => parseInt(byte, 16));
  const fill = (colour, x, y, side) => {
    context.fillStyle = colour;
    context.fillRect(x * scale, y * scale, side, side);
  };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const dark = bytes[y * Math.ceil(width / 8) + (x >> 3)] & (0x80 >> (x & 7));
      fill(dark ? COLOURS.darkGap : COLOURS.gap, x, y, scale);
      fill(dark ? COLOURS.dark : COLOURS.light, x, y, dot);
    }
  }
}

function outline([x, y, w, h], label, { width, height }) {
  const cell = element("span", {}, element("b", {}, label));
  const share = (part, whole) => `${(100 * part) / whole}%`;
  Object.assign(cell.style, { left: share(x, width), top: share(y, height), width: share(w, width), height: share(h, height) });
  return cell;
}

function drawFields({ fields, ...size }) {
  byId("grid-option").hidden = fields.length === 0;
  byId("fields").replaceChildren(...fields.map((area, index) => outline(area, index + 1, size)));
}

function drawKeys({ touch, keys, ...size }) {
  byId("keys-option").hidden = !touch;
  byId("keys").replaceChildren(...keys.map(({ area, name }) => outline(area, name, size)));
}

function showOrigin({ pointing, origin }) {
  const place = origin && (origin.file === null ? origin.macro : `${origin.file}:${origin.line}, in ${origin.macro}`);
  byId("origin-place").textContent = place ?? (pointing ? "No command has drawn here." : "");
  byId("origin-text").textContent = origin?.text ?? "";
}

const lamp = (on, label) => element("span", { className: on ? "lamp on" : "lamp", title: on ? "on" : "off" }, label);

function buildSwitches({ ports, outputPorts, firstPort }) {
  byId("ports").hidden = outputPorts === 0;
  byId("inputs-heading").hidden = ports === 0;
  byId("inputs").replaceChildren(...Array.from({ length: ports }, (_, bit) =>
    element("label", {}, element("input", { type: "checkbox", className: "switch" }), firstPort + bit)));
}

const switches = () => [...byId("inputs").querySelectorAll("input")];

function showPorts({ outputPorts, firstPort, inputs, outputs }) {
  switches().forEach((input, bit) => (input.checked = (inputs >> bit) & 1));
  byId("outputs").replaceChildren(...Array.from({ length: outputPorts }, (_, bit) => lamp((outputs >> bit) & 1, firstPort + bit)));
}

function showExtras({ backlight, brightness, buzzer, contrast, symbols, selected }) {
  byId("glass").classList.toggle("unlit", backlight === false);
  byId("extras").replaceChildren(...[
    backlight !== null && lamp(backlight, brightness === null ? "Backlight" : `Backlight ${brightness} %`),
    buzzer !== null && lamp(buzzer, "Buzzer"),
    contrast !== null && element("span", {}, `Contrast ${contrast}`),
    symbols.length > 0 && element("span", {}, `Symbols ${symbols.join(" ")}`),
    !selected && element("span", {}, "Deselected"),
  ].filter(Boolean));
}

function showMacros(macros) {
  byId("macros").replaceChildren(...macros.map(({ kind, number, numbered, name }) =>
    element("button", { type: "button", onclick: () => ask(`/run/${kind}/${number}`) },
      numbered ? `${kind} ${number}` : kind, ...(name ? [" ", element("b", {}, name)] : []))));
}

function showMemory({ model, used, capacity }) {
  byId("model").textContent = model;
  byId("memory").hidden = capacity === null;
  Object.assign(byId("fill"), { max: capacity ?? 1, value: used });
  byId("usage").textContent = `${used} of ${capacity} bytes`;
}

function showSent(bytes) {
  byId("sent").textContent = bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
  byId("sent").scrollTop = byId("sent").scrollHeight;
}

function showFindings({ findings, notices }) {
  const finding = ({ severity, code, place, message, help, excerpt, marked: [start, end] }) => {
    const part = (from, to) => [...excerpt].slice(from, to).join("");
    return element("li", { className: severity },
      element("div", {}, element("strong", {}, `${severity}[${code}]`), message),
      element("div", { className: "place" }, place),
      element("pre", {}, part(0, start), element("mark", {}, part(start, end)), part(end)),
      element("div", { className: "help" }, help ?? ""));
  };
  const notice = (text) => element("li", { className: "warning" }, element("strong", {}, "unit"), text);
  byId("findings").replaceChildren(...findings.map(finding), ...notices.map(notice));
}

function showVerdict([className, textContent]) {
  Object.assign(byId("verdict"), { className, textContent });
}

function showFile(file) {
  byId("file").textContent = file;
  document.title = `${file} · kitcomp`;
}

function verdict({ stale, findings }) {
  if (stale) return ["error", unit ? "Does not build; showing the last good screen" : "Does not build"];
  if (findings.length > 0) return ["warning", findings.length === 1 ? "1 warning" : `${findings.length} warnings`];
  return ["", "Up to date"];
}

function show(state) {
  unit = state.unit;
  const pick = (...keys) => Object.fromEntries(keys.map((key) => [key, unit[key]]));
  update(showFile, state.file);
  update(showVerdict, verdict(state));
  update(showFindings, { findings: state.findings, notices: state.notices });
  update(showSent, state.sent);
  if (!unit) return;
  update(drawScreen, { ...pick("width", "height", "pixels"), room: byId("stage").clientWidth - BEZEL_PX, headroom: innerHeight - SURROUND_PX, density: devicePixelRatio });
  update(drawFields, pick("width", "height", "fields"));
  update(drawKeys, pick("width", "height", "touch", "keys"));
  update(showOrigin, { pointing: pointer !== null, origin: state.origin });
  update(buildSwitches, pick("ports", "outputPorts", "firstPort"));
  update(showPorts, pick("outputPorts", "firstPort", "inputs", "outputs"));
  update(showExtras, pick("backlight", "brightness", "buzzer", "contrast", "symbols", "selected"));
  update(showMacros, unit.macros);
  update(showMemory, pick("model", "used", "capacity"));
}

// One request at a time, so that a release never overtakes its press.
let queue = Promise.resolve();
function ask(path, method = "POST") {
  queue = queue
    .then(() => fetch(pointer ? `${path}?at=${pointer.x},${pointer.y}` : path, { method }))
    .then((response) => response.json())
    .then(show, () => update(showVerdict, ["error", "kitcomp serve has ended"]));
  return queue;
}

// A drag that leaves the screen goes on along its edge.
function point(event) {
  const box = canvas.getBoundingClientRect();
  const dot = (share, dots) => Math.max(0, Math.min(dots - 1, Math.floor(share * dots)));
  const x = dot((event.clientX - box.left) / box.width, unit.width);
  const y = dot((event.clientY - box.top) / box.height, unit.height);
  const field = 1 + unit.fields.findIndex(([left, top, w, h]) => x >= left && x < left + w && y >= top && y < top + h);
  byId("pointer").textContent = `x ${x}, y ${y}${field ? `   field ${field}` : ""}`;
  const moved = pointer?.x !== x || pointer?.y !== y;
  pointer = { x, y };
  return moved;
}

canvas.onpointermove = (event) => {
  if (unit && point(event) && pressed) ask(`/move/${pointer.x}/${pointer.y}`);
};
canvas.onpointerleave = () => {
  pointer = null;
  byId("pointer").textContent = "";
};
canvas.onpointerdown = (event) => {
  if (!unit || event.button !== 0) return;
  canvas.setPointerCapture(event.pointerId);
  point(event);
  pressed = true;
  ask(`/down/${pointer.x}/${pointer.y}`);
};
canvas.onpointerup = canvas.onpointercancel = () => {
  pressed = false;
  ask("/release");
};
byId("outline").onchange = (event) => (byId("keys").hidden = !event.target.checked);
byId("inputs").onchange = () => ask(`/inputs/${switches().reduce((levels, input, bit) => levels | (input.checked << bit), 0)}`);
byId("grid").onchange = (event) => (byId("fields").hidden = !event.target.checked);
byId("restart").onclick = () => ask("/restart");

const poll = () => ask("/state", "GET").then(() => setTimeout(poll, POLL_MS));
poll();
