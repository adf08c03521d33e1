// The list of what the host and the unit have said, and the field for source lines below it.

import { byId, element } from "./dom.js";
import { request, sleep } from "./server.js";

/**
 * @typedef {{ kind: string, text: string, hex: string }} Message
 * @typedef {{
 *   number: number, seconds: number, message: Message, answer: Message | null, count: number, isMark: boolean,
 * }} Row
 * @typedef {{ rows: Row[], refusals: number, lastRefusal: string | null }} Conversation
 */

const POLL_MS = 200;
// A list that is scrolled to within this many pixels of its end follows new rows.
const NEAR_END_PX = 8;
/** @type {Record<string, string | undefined>} All other kinds come from the host. */
const SPEAKERS = { typed: "you", answer: "unit", refusal: "unit", notice: "note" };

const list = byId("conversation");
/** @type {Map<string, HTMLElement>} The rows in the list, by their content without their count. */
let shown = new Map();

/**
 * @param {Message} message
 * @param {string} time
 */
function lineFor({ kind, text, hex }, time) {
  return element("div", { className: kind },
    element("time", {}, time),
    element("b", {}, SPEAKERS[kind] ?? "host"),
    element("span", {}, element("code", {}, text), element("i", {})),
    element("samp", { title: hex }, hex));
}

/**
 * The list has no more rows than the server keeps. Those that stay are not made anew, so that they can be selected.
 * @param {Row[]} rows
 */
function showRows(rows) {
  const earlier = shown;
  shown = new Map();
  for (const { number, seconds, message, answer, count, isMark } of rows) {
    const key = JSON.stringify([number, seconds, message, answer]);
    const item = earlier.get(key) ?? element("li", {}, lineFor(message, seconds.toFixed(2)), answer ? lineFor(answer, "") : "");
    const [counter, times] = [item.querySelector("i"), isMark ? `and ${count - 1} more like it` : `${count} times`];
    if (counter && count > 1 && counter.textContent !== times) counter.textContent = times;
    shown.set(key, item);
  }
  for (const [key, item] of earlier) if (!shown.has(key)) item.remove();
  list.append(...[...shown.values()].filter((item) => !item.isConnected));
  list.scrollTop = list.scrollHeight;
}

/** @param {Conversation} conversation */
function show({ rows, refusals, lastRefusal }) {
  // The list stands still while the user reads further up.
  const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_END_PX;
  if (isAtEnd) showRows(rows);
  byId("paused").hidden = isAtEnd;
  const summary = refusals === 0 ? "" : `${refusals === 1 ? "1 packet was" : `${refusals} packets were`} refused. The last answer of this kind: ${lastRefusal}`;
  if (byId("refusals").textContent !== summary) byId("refusals").textContent = summary;
}

export async function followConversation() {
  for (;;) {
    const conversation = /** @type {Conversation | null} */ (await request("/conversation", "GET"));
    if (conversation) show(conversation);
    await sleep(POLL_MS);
  }
}

/** @param {import("./server.js").Server} server */
export function passLinesTo(server) {
  const field = /** @type {HTMLInputElement} */ (byId("source-line"));
  let lastLine = "";
  field.onkeydown = (event) => {
    if (event.key !== "ArrowUp") return;
    event.preventDefault();
    field.value = lastLine;
  };
  byId("source-form").onsubmit = async (event) => {
    event.preventDefault();
    const line = (lastLine = field.value);
    field.value = "";
    // The space keeps a browser from reading a line of dots as part of the path.
    const state = await server.ask(`/line/${encodeURIComponent(`${line} `)}`);
    const problem = state ? state.problem : "kitcomp serve has ended";
    byId("source-problem").textContent = problem ?? "";
    // A faulty line comes back, to be mended.
    if (problem && field.value === "") field.value = line;
  };
}
