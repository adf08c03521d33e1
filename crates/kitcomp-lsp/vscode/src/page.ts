// The page of `kitcomp serve`, made fit for a panel of the editor.
//
// The server lets no other page frame it or call it, and in a remote workspace the window cannot reach it at all.
// So the page is copied into the panel, and the extension passes its requests on.

import { randomUUID } from "node:crypto";

export interface PageRequest {
  id: number;
  path: string;
  method?: string;
}

/** It has no body if the server has ended. */
export interface PageReply {
  id: number;
  status?: number;
  body?: string;
}

/** The panel cannot go to the server's other pages. */
const HIDE_LINKS = `a[href^="/"] { display: none; }`;
/** VS Code gives each panel styles of its own, which clash with the page's. */
const DROP_EDITOR_STYLES = `document.getElementById("_defaultStyles")?.remove();`;
/** Runs in the panel, where it takes the place of `fetch`. */
const FETCH_BY_MESSAGE = `
  const editor = acquireVsCodeApi(), waiting = new Map();
  let next = 0;
  window.fetch = (path, { method } = {}) => new Promise((resolve, reject) => {
    waiting.set(next, { resolve, reject });
    editor.postMessage({ id: next++, path, method });
  });
  addEventListener("message", ({ data: { id, status, body } }) => {
    if (body === undefined) waiting.get(id)?.reject(new Error("kitcomp serve has ended"));
    else waiting.get(id)?.resolve(new Response(body, { status }));
    waiting.delete(id);
  });`;

/** The page at `address`, with its styles and scripts inside it. */
export async function selfContained(address: string): Promise<string> {
  const nonce = randomUUID();
  let page = await (await fetch(address)).text();
  for (const [link, attribute = "", path = ""] of page.matchAll(/(src|href)="(\/[\w/-]+\.(?:js|css))"/g)) {
    page = page.replace(link, `nonce="${nonce}" ${attribute}="${await asDataUrl(new URL(path, address))}"`);
  }
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; img-src data:`;
  return page.replace(
    "<head>",
    `<head><meta http-equiv="Content-Security-Policy" content="${policy}">
    <style nonce="${nonce}">${HIDE_LINKS}</style>
    <script nonce="${nonce}">{${DROP_EDITOR_STYLES}${FETCH_BY_MESSAGE}}</script>`,
  );
}

/** A style sheet or a script, with the modules that it imports inside it. */
async function asDataUrl(url: URL): Promise<string> {
  let text = await (await fetch(url)).text();
  for (const [clause, path = ""] of text.matchAll(/ from "(\.\/[\w-]+\.js)"/g)) {
    text = text.replace(clause, ` from "${await asDataUrl(new URL(path, url))}"`);
  }
  const type = url.pathname.endsWith(".js") ? "text/javascript" : "text/css";
  return `data:${type};charset=utf-8;base64,${Buffer.from(text).toString("base64")}`;
}

/** Passes a request of the page on to the server at `address`, and to no other. */
export async function relay(address: string, { id, path, method }: PageRequest): Promise<PageReply> {
  try {
    const url = new URL(path, address);
    if (url.origin !== new URL(address).origin) return { id };
    const response = await fetch(url, { method });
    return { id, status: response.status, body: await response.text() };
  } catch {
    return { id };
  }
}
