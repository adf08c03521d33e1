// The display's glass, on both pages: draws its dots, and lets the mouse, a touch and the keyboard press its keys.

import { byId, element, update } from "./dom.js";
import { Finger } from "./finger.js";

/**
 * @typedef {import("./server.js").Area} Area
 * @typedef {import("./server.js").Pixel} Pixel
 * @typedef {import("./server.js").Target} Target
 */

const LIGHT = [176, 200, 82, 255];
const DARK = [24, 40, 34, 255];
const GAP = "#bbd25e38";
// Below this many pixels for a dot, gaps between the dots would only blur them.
const SMALLEST_SCALE_WITH_GAPS = 3;
const PRESSING_KEYS = [" ", "Enter"];
/** @type {Record<string, number | undefined>} How far along a slider each arrow key moves the finger. */
const SLIDES = { ArrowLeft: -0.1, ArrowUp: -0.1, ArrowRight: 0.1, ArrowDown: 0.1 };

export const canvas = /** @type {HTMLCanvasElement} */ (byId("screen"));
let size = { width: 1, height: 1 };
/** @type {Finger} */
let finger;

/**
 * @param {number} width
 * @param {number} height
 * @param {string} pixels Rows of bytes in hex, with the leftmost dot in the highest bit.
 * @param {number} scale
 */
function draw(width, height, pixels, scale) {
  const bytes = pixels.split(" ").map((byte) => parseInt(byte, 16));
  const dots = new ImageData(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const isDark = bytes[y * Math.ceil(width / 8) + (x >> 3)] & (0x80 >> (x & 7));
      dots.data.set(isDark ? DARK : LIGHT, LIGHT.length * (y * width + x));
    }
  }
  if (canvas.width !== width * scale || canvas.height !== height * scale) {
    Object.assign(canvas, { width: width * scale, height: height * scale });
  }
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.putImageData(dots, 0, 0);
  if (scale === 1) return;
  context.imageSmoothingEnabled = false;
  context.drawImage(canvas, 0, 0, width, height, 0, 0, canvas.width, canvas.height);
  if (scale < SMALLEST_SCALE_WITH_GAPS) return;
  context.fillStyle = GAP;
  for (let x = 1; x <= width; x++) context.fillRect(x * scale - 1, 0, 1, canvas.height);
  for (let y = 1; y <= height; y++) context.fillRect(0, y * scale - 1, canvas.width, 1);
}

/**
 * Lays an element over an area of the screen.
 * @param {HTMLElement} node
 * @param {Area} area
 */
export function place(node, [left, top, width, height]) {
  const across = (/** @type {number} */ dots) => `${(100 * dots) / size.width}%`;
  const down = (/** @type {number} */ dots) => `${(100 * dots) / size.height}%`;
  Object.assign(node.style, { left: across(left), top: down(top), width: across(width), height: down(height) });
  return node;
}

/**
 * The pixel at this share of a slider's length.
 * @param {Target} slider
 * @param {number} share
 * @returns {Pixel}
 */
function along({ area: [left, top, width, height], x, y }, share) {
  return width >= height ? { x: left + Math.round(share * (width - 1)), y } : { x, y: top + Math.round(share * (height - 1)) };
}

/** @param {Target} target */
function buttonFor(target) {
  const button = element("button", { type: "button", ariaLabel: target.name });
  let share = 0.5;
  button.onkeydown = (event) => {
    const slide = target.slides ? SLIDES[event.key] : undefined;
    if (slide === undefined && !PRESSING_KEYS.includes(event.key)) return;
    event.preventDefault();
    share = Math.max(0, Math.min(1, share + (slide ?? 0)));
    const pixel = target.slides ? along(target, share) : target;
    // A key that is held must not press what the next page has in its place.
    if (!event.repeat) finger.press(pixel);
    else if (slide !== undefined) finger.move(pixel);
  };
  // A screen reader clicks without a key.
  button.onclick = () => {
    finger.press(target);
    finger.lift();
  };
  return place(button, target.area);
}

/**
 * The focus stays on the glass when the keys change: on the key of the same name, or else on the first.
 * @param {Target[]} targets
 */
function showTargets(targets) {
  const [list, focused] = [byId("targets"), document.activeElement];
  const hadFocus = list.contains(focused);
  const buttons = targets.map(buttonFor);
  list.replaceChildren(...buttons);
  if (hadFocus) (buttons.find((button) => button.ariaLabel === focused?.ariaLabel) ?? buttons[0] ?? list).focus();
}

/**
 * @param {import("./server.js").Unit} unit
 * @param {number} scale The canvas's pixels for one dot.
 */
export function showScreen({ width, height, pixels, targets, backlight }, scale) {
  size = { width, height };
  update(draw, width, height, pixels, scale);
  update(showTargets, targets);
  byId("glass").classList.toggle("unlit", backlight === false);
}

/**
 * The pixel under a pointer. A drag that leaves the screen goes on along its edge.
 * @param {PointerEvent} event
 * @returns {Pixel}
 */
export function pixelAt({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  /** @type {(share: number, dots: number) => number} */
  const dot = (share, dots) => Math.max(0, Math.min(dots - 1, Math.floor(share * dots)));
  return { x: dot((clientX - box.left) / box.width, size.width), y: dot((clientY - box.top) / box.height, size.height) };
}

/** @param {import("./server.js").Server} server */
export function passTouchesTo(server) {
  finger = new Finger(server);
  let last = { x: 0, y: 0 };
  canvas.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    last = pixelAt(event);
    finger.press(last);
  };
  canvas.onpointermove = (event) => {
    const pixel = pixelAt(event);
    if (!event.isPrimary || !canvas.hasPointerCapture(event.pointerId) || (pixel.x === last.x && pixel.y === last.y)) return;
    last = pixel;
    finger.move(pixel);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => event.isPrimary && finger.lift();
  // The button that was pressed may be gone by now.
  addEventListener("keyup", (event) => {
    if (!byId("targets").contains(document.activeElement) && !finger.isDown) return;
    if (PRESSING_KEYS.includes(event.key) || event.key in SLIDES) {
      event.preventDefault();
      finger.lift();
    }
  });
}
