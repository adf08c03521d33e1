// Asks the server for the unit's state, and passes on what the user does.

/**
 * @typedef {[left: number, top: number, width: number, height: number]} Area
 * @typedef {{ x: number, y: number }} Pixel
 * @typedef {Pixel & { area: Area, name: string, slides: boolean }} Target
 * @typedef {{ kind: string, number: number, numbered: boolean, name: string | null }} Macro
 * @typedef {{ macro: string | null, file: string | null, line: number | null, text: string }} Origin
 * @typedef {{ address: string, state: "waiting" | "connected" | "unplugged", isSerial: boolean }} Line
 * @typedef {{
 *   model: string, width: number, height: number, pixels: string, touch: boolean, fields: Area[],
 *   keys: { area: Area, name: string }[], targets: Target[], macros: Macro[], used: number, capacity: number | null,
 *   ports: number, outputPorts: number, firstPort: number, inputs: number | null, outputs: number | null,
 *   backlight: boolean | null, brightness: number | null, buzzer: boolean | null, contrast: number | null,
 *   symbols: number[], selected: boolean,
 * }} Unit
 * @typedef {{
 *   severity: string, code: string, place: string, message: string, help: string | null, excerpt: string,
 *   marked: [number, number],
 * }} Finding
 * @typedef {{
 *   file: string, findings: Finding[], stale: boolean, line: Line | null, notices: string[], sent: number[],
 *   unit: Unit | null, origin: Origin | null, problem?: string | null,
 * }} State
 */

const POLL_MS = 20;
// How often to look for a server that has ended.
const RETRY_MS = 500;
// A server that takes longer than this counts as gone, so that an old screen is not taken for a live one.
const TIMEOUT_MS = 3000;

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * The server's reply, or null if there is none.
 * @param {string} path
 * @param {"GET" | "POST"} method
 * @returns {Promise<unknown>}
 */
export async function request(path, method) {
  try {
    const response = await fetch(path, { method, signal: AbortSignal.timeout(TIMEOUT_MS) });
    return await response.json();
  } catch {
    return null;
  }
}

export class Server {
  /** @type {Pixel | null} The pixel whose origin is wanted. */
  pointer = null;
  /** Whether the last request was answered. */
  isThere = false;
  /** @type {Promise<unknown>} One request at a time, so that a release never overtakes its press. */
  #queue = Promise.resolve();
  #show;

  /** @param {(state: State | null) => void} show Gets null while the server is gone. */
  constructor(show) {
    this.#show = show;
  }

  /**
   * @param {string} path
   * @param {"GET" | "POST"} method
   * @returns {Promise<State | null>}
   */
  ask(path, method = "POST") {
    const reply = this.#queue.then(async () => {
      const url = this.pointer ? `${path}?at=${this.pointer.x},${this.pointer.y}` : path;
      const state = /** @type {State | null} */ (await request(url, method));
      this.isThere = state !== null;
      this.#show(state);
      return state;
    });
    this.#queue = reply.catch(reportError);
    return reply;
  }

  /** Shows the state for as long as the page is open, also after the server has been started again. */
  async follow() {
    for (;;) {
      const state = await this.ask("/state", "GET").catch(() => null);
      await sleep(state ? POLL_MS : RETRY_MS);
    }
  }
}
