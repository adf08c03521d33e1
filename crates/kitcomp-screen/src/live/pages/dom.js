// Small helpers for the pages. Text from a source or a host only ever becomes text nodes.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/** @type {Map<unknown, string>} */
const rendered = new Map();

/**
 * Runs `render` only when its data has changed, so that focus and selections survive.
 * @template {unknown[]} Data
 * @param {(...data: Data) => void} render
 * @param {Data} data
 */
export function update(render, ...data) {
  const key = JSON.stringify(data);
  if (rendered.get(render) !== key) render(...data);
  rendered.set(render, key);
}
