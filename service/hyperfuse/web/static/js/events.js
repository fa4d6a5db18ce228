// The service's stream of events. It is read with `fetch`, since an EventSource cannot send the token.

import { parse, request } from "./api.js";
import { MOST_AGE_MILLIS } from "./freshness.js";

const RECONNECT_MILLIS = 2000;
const TROUBLE = { 0: "Service unreachable", 401: "Locked", 503: "Neo4j unavailable" };

/**
 * Call `handlers[type](data)` for each event. `handlers.trouble` gets the reason whenever none arrive, and null
 * when they do. `handlers.locked` is called if the token is refused. Returns a function that connects afresh.
 */
export function listen(handlers) {
  let connection = new AbortController();
  let lastId = null; // of the last run, from which the service resumes
  let heardAt = 0; // when anything last came, a keep-alive comment included
  let silence;

  /** A frozen Neo4j stops `alive` but not the comments. A frozen service or a dead connection stops both. */
  function expectLife() {
    clearTimeout(silence);
    silence = setTimeout(() => {
      const isConnected = Date.now() - heardAt < MOST_AGE_MILLIS - RECONNECT_MILLIS;
      handlers.trouble(TROUBLE[isConnected ? 503 : 0]);
      if (isConnected) expectLife();
      else connect();
    }, MOST_AGE_MILLIS);
  }

  async function read(signal) {
    const headers = lastId && { "Last-Event-ID": lastId };
    const response = await request("GET", "events", { states: true }, undefined, { signal, headers });
    for await (const { event, id, data } of eventsOf(response)) {
      heardAt = Date.now();
      lastId = event === "reset" ? id : (id ?? lastId);
      if (data) handlers[event]?.(parse(data));
      if (event === "unavailable") handlers.trouble(TROUBLE[503]);
      if (event === "alive") {
        handlers.trouble(null);
        expectLife();
      }
    }
  }

  async function connect() {
    connection.abort();
    clearTimeout(silence);
    // A browser has six connections for each host, so a tab that nobody sees gives its own up.
    if (document.hidden) return;
    const { signal } = (connection = new AbortController());
    expectLife();
    const status = await read(signal).then(
      () => 0,
      (error) => error.status ?? 0,
    );
    if (signal.aborted) return;
    clearTimeout(silence);
    handlers.trouble(TROUBLE[status] ?? "Not updating");
    if (status === 401) handlers.locked();
    else setTimeout(() => signal.aborted || connect(), RECONNECT_MILLIS);
  }

  document.addEventListener("visibilitychange", connect);
  for (const type of ["online", "offline"]) addEventListener(type, connect);
  connect();
  return connect;
}

/** The fields of each event, by name. A comment gives an event with no `data`. */
async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let [rest, fields] = ["", {}];
  for (let chunk; !(chunk = await reader.read()).done;) {
    const lines = (rest + chunk.value).split(/\r?\n/);
    rest = lines.pop();
    for (const line of lines) {
      const [, name, value] = line.match(/^(\w+): ?(.*)/s) ?? [];
      if (name) fields[name] = value;
      if (line) continue;
      yield fields;
      fields = {};
    }
  }
}
