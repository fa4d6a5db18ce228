// What is shown in place of a view that could not be loaded.

import { token } from "../api.js";
import { h } from "../dom.js";
import { progress } from "../progress.js";
import { href, reload } from "../route.js";
import { action, field, note, prose } from "../widgets.js";

const TITLES = { 0: "No connection", 404: "Not found", 503: "Neo4j is unavailable" };

/** `back` is the route to offer as a way out. */
export function failure(error, back) {
  if (error.status === 401) return tokenForm();
  if (error.word === "busy" && back.name) return working(back.name);
  if (error.status === undefined) reportError(error);
  return h(
    "section.card.narrow.stack",
    { role: "alert" },
    h("h2", {}, TITLES[error.status] ?? "That did not work"),
    h("p.muted", {}, prose(error.message)),
    h(
      "div.row",
      {},
      action("primary", "Try again", reload),
      h("a.button", { href: href(back) }, back.name ? "Findings" : "All hypergraphs"),
    ),
  );
}

/** In place of a view that needs frames which are still being written. */
export const working = (name) =>
  h(
    "section.card.narrow.stack",
    { "aria-label": "Progress" },
    h("h2", {}, "Finding what fuses"),
    progress(name),
    h("p.muted", {}, "The answers appear here as soon as the frames are written."),
  );

function tokenForm() {
  const input = h("input", {
    id: "token",
    type: "password",
    required: true,
    "data-first": true,
    autocomplete: "off",
  });
  function submit(event) {
    event.preventDefault();
    token.set(input.value.trim());
    reload();
  }
  return h(
    "form.card.narrow.stack",
    { onsubmit: submit },
    h("h1", {}, "Enter the token"),
    h(
      "p.muted",
      {},
      prose(
        "It is the service's `HYPERFUSE_TOKEN` or `HYPERFUSE_READ_TOKEN`, and is kept until you close this tab.",
      ),
    ),
    token.get() !== null && note("That token was refused.", "bad"),
    field("Token", input),
    h("button.primary", {}, "Unlock"),
  );
}
