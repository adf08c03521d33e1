// The screen alone, for a touch screen that stands in for the display.

import { byId, update } from "./dom.js";
import { canvas, passTouchesTo, showScreen } from "./screen.js";
import { Server } from "./server.js";

/**
 * Why the screen is not live. It is then covered, so that nobody trusts an old value.
 * @param {import("./server.js").State | null} state
 */
function troubleWith(state) {
  if (!state) return "No connection to kitcomp. Trying again…";
  if (!state.unit) return `${state.file} does not build.`;
  return state.line?.state === "unplugged" ? `${state.line.address} is unplugged. Trying again…` : "";
}

/** @param {string} text */
function showTrouble(text) {
  Object.assign(byId("trouble"), { textContent: text, hidden: text === "" });
  byId("glass").inert = text !== "";
}

const server = new Server((state) => {
  update(showTrouble, troubleWith(state));
  if (!state?.unit) return;
  canvas.style.setProperty("--aspect", String(state.unit.width / state.unit.height));
  showScreen(state.unit, 1);
});
// A long touch is a key that is held, and must not open the browser's menu.
addEventListener("contextmenu", (event) => event.preventDefault());
passTouchesTo(server);
server.follow();
