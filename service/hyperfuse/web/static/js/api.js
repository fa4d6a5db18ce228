// Requests to the service, and the token that goes with them.

const TOKEN = "hyperfuse-token";

export const token = {
  get: () => sessionStorage.getItem(TOKEN),
  set: (value) => sessionStorage.setItem(TOKEN, value),
  forget: () => sessionStorage.removeItem(TOKEN),
};

export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** The path of a hypergraph, or of something below it. */
export const at = (name, ...below) => ["hypergraphs", name, ...below].map(encodeURIComponent).join("/");

export const get = (path, query) => send("GET", path, query);

export async function send(method, path, query, body) {
  const text = await (await request(method, path, query, body)).text();
  return text ? JSON.parse(text, exactly) : null;
}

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
  const link = document.createElement("a");
  link.download = name ?? decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Null and undefined are left out, and a list repeats its name. */
export function queryString(values = {}) {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => [name, each]),
  );
  return new URLSearchParams(pairs).toString();
}

async function request(method, path, query, body) {
  let response;
  try {
    response = await fetch(`api/v1/${path}?${queryString(query)}`, {
      method,
      body,
      headers: authorization(),
    });
  } catch {
    throw new ApiError(0, "The service cannot be reached. Is `hyperfuse serve` running?");
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new ApiError(response.status, problem.message ?? `The service answered ${response.status}.`);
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
