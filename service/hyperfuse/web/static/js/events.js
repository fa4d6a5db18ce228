// The service's stream of events. It is read with `fetch`, since an EventSource cannot send the token.

import { parse, request } from "./api.js";

const RECONNECT_MILLIS = 3000;
const TROUBLE = { 0: "Service unreachable", 401: "Locked", 503: "Neo4j unavailable" };

/**
 * Call `handlers[type](data)` for each event, and `handlers.open()` whenever events may have been missed.
 * `indicator` says whether they arrive. Returns a function that connects afresh.
 */
export function listen(indicator, handlers) {
  let connection = new AbortController();

  function indicate(trouble) {
    const status = trouble ?? "Live";
    if (indicator.textContent !== status) indicator.textContent = status;
    indicator.classList.toggle("lost", Boolean(trouble));
  }

  async function read(signal) {
    const response = await request("GET", "events", { states: true }, undefined, signal);
    handlers.open();
    for await (const { type, data } of eventsOf(response)) {
      if (type === "hypergraphs") indicate(null);
      if (type === "unavailable") indicate(TROUBLE[503]);
      handlers[type]?.(data);
    }
  }

  async function connect() {
    connection.abort();
    // A browser has six connections for each host, so a tab that nobody sees gives its own up.
    if (document.hidden) return;
    const { signal } = (connection = new AbortController());
    const status = await read(signal).then(
      () => 0,
      (error) => error.status ?? 0,
    );
    if (signal.aborted) return;
    indicate(TROUBLE[status] ?? "Not updating");
    if (status !== 401) setTimeout(() => signal.aborted || connect(), RECONNECT_MILLIS);
  }

  document.addEventListener("visibilitychange", connect);
  for (const type of ["online", "offline"]) addEventListener(type, connect);
  connect();
  return connect;
}

async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let [rest, type, data] = ["", null, []];
  for (let chunk; !(chunk = await reader.read()).done;) {
    const lines = (rest + chunk.value).split(/\r?\n/);
    rest = lines.pop();
    for (const line of lines) {
      if (line.startsWith("event:")) type = line.slice("event:".length).trim();
      if (line.startsWith("data:")) data.push(line.slice("data:".length));
      if (line) continue;
      if (data.length) yield { type, data: parse(data.join("\n")) };
      [type, data] = [null, []];
    }
  }
}
