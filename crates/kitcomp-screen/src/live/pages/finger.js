// The one finger that the unit feels, whether a mouse, a touch screen or the keyboard moves it.

import { sleep } from "./server.js";

// A click can be over between two of a host's polls. Like a real finger, this one stays down, or up, for this long.
const SHORTEST_STAY_MS = 200;

export class Finger {
  isDown = false;
  #server;
  #changedAt = -SHORTEST_STAY_MS;
  /** @type {Promise<unknown>} */
  #moves = Promise.resolve();

  /** @param {import("./server.js").Server} server */
  constructor(server) {
    this.#server = server;
    // A key must not stay pressed when the user has gone elsewhere.
    addEventListener("blur", () => this.lift());
    addEventListener("pagehide", () => this.isDown && navigator.sendBeacon("/release"));
  }

  /** @param {import("./server.js").Pixel} pixel */
  press({ x, y }) {
    // A press on a dead screen must not reach the machine later.
    if (this.isDown || !this.#server.isThere) return;
    this.isDown = true;
    this.#change(`/down/${x}/${y}`);
  }

  /** @param {import("./server.js").Pixel} pixel */
  move({ x, y }) {
    if (this.isDown) this.#then(() => this.#server.ask(`/move/${x}/${y}`));
  }

  lift() {
    if (!this.isDown) return;
    this.isDown = false;
    this.#change("/release");
  }

  /** @param {string} path */
  #change(path) {
    this.#then(async () => {
      await sleep(this.#changedAt + SHORTEST_STAY_MS - performance.now());
      await this.#server.ask(path);
      this.#changedAt = performance.now();
    });
  }

  /** @param {() => Promise<unknown>} move */
  #then(move) {
    this.#moves = this.#moves.then(move).catch(reportError);
  }
}
