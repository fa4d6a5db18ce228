// Requests to the service, and the token that goes with them.

import { saveFile } from "./dom.js";
import { stored } from "./storage.js";

export const token = stored("sessionStorage", "hyperfuse-token");

/**
 * `status` is 0 if there was no answer. `word` is the service's word for the error, and `options` are those
 * that the message names.
 */
class ApiError extends Error {
  constructor(status, message, { error: word, options = [] } = {}) {
    super(message);
    Object.assign(this, { status, word, options });
  }
}

/** Whether the same request may succeed later: the service or Neo4j is away, or busy. */
export const mayPass = (error) => [0, 502, 503, 504].includes(error.status) || error.word === "busy";

/** The path of a hypergraph, or of something below it. */
export const at = (name, ...below) => ["hypergraphs", name, ...below].map(encodeURIComponent).join("/");

export const get = (path, query) => send("GET", path, query);

export async function send(method, path, query, body) {
  const text = await (await request(method, path, query, body)).text();
  return text ? parse(text) : null;
}

export const parse = (text) => JSON.parse(text, exactly);

export async function allHypergraphs() {
  const items = [];
  for (;;) {
    const page = await get("hypergraphs", { offset: items.length, limit: 1000 });
    items.push(...page.items);
    if (items.length >= page.total) return items;
  }
}

/** Save an answer as a file: under `name`, or else under the name that the service gives it. */
export async function download(path, query, name) {
  const response = await request("GET", path, query);
  name ??= decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
  const content = await response.blob();
  // Excel reads a table as UTF-8 only if it begins with a byte-order mark.
  const lacksMark = /^text\/(csv|tab)/.test(content.type) && (await firstByte(content)) !== 0xef;
  saveFile(lacksMark ? new Blob(["\ufeff", content], { type: content.type }) : content, name);
}

const firstByte = async (blob) => new Uint8Array(await blob.slice(0, 1).arrayBuffer())[0];

/** Null and undefined are left out, and a list repeats its name. */
export function queryString(values = {}) {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => [name, each]),
  );
  return new URLSearchParams(pairs).toString();
}

export async function request(method, path, query, body, { signal, headers } = {}) {
  let response;
  try {
    response = await fetch(`api/v1/${path}?${queryString(query)}`, {
      method,
      body,
      signal,
      headers: { ...headers, ...authorization() },
    });
  } catch {
    throw new ApiError(0, "The service cannot be reached. Is `hyperfuse serve` running?");
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const message = problem.message ?? `The service answered ${response.status}.`;
  throw new ApiError(response.status, message, problem);
}

function authorization() {
  if (!token.get()) return {};
  const bytes = new TextEncoder().encode(token.get()); // a header holds bytes, not characters
  return { Authorization: `Bearer ${String.fromCharCode(...bytes)}` };
}

/** An id may have 64 bits, and a JavaScript number holds only 53. */
function exactly(_, value, context) {
  const rounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return rounded && /^-?\d+$/.test(context?.source) ? BigInt(context.source) : value;
}
