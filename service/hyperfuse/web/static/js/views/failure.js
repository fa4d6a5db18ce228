// What is shown in place of a view that could not be loaded.

import { at, get, token } from "../api.js";
import { h } from "../dom.js";
import { classHref } from "../links.js";
import { progress } from "../progress.js";
import { href, reload } from "../route.js";
import { action, field, note, prose } from "../widgets.js";
import { changeSentence } from "./changes.js";

const TITLES = { 0: "No connection", 404: "Not found", 503: "Neo4j is unavailable" };

/** `route` is empty unless its hypergraph exists. */
export async function failure(error, { name, view, class: key }) {
  if (error.status === 401) return tokenForm();
  if (error.word === "busy" && name) return working(name);
  if (error.status === undefined) reportError(error);
  const way = (text, view, classes = "") => h(`a.button.${classes}`, { href: href({ name, view }) }, text);
  if (error.status === 404 && view === "class") {
    const [what, onward] = await fateOfClass(name, key);
    return alert("This class no longer exists", what, [onward, way("All classes", "classes")]);
  }
  if (error.status === 404 && view === "frame") {
    const what = "A frame is replaced when an edit or a setting changes its component.";
    return alert("This frame no longer exists", what, [way("All frames", "frames", "primary")]);
  }
  return alert(TITLES[error.status] ?? "That did not work", prose(error.message), [
    action("primary", "Try again", reload),
    way(name ? "Findings" : "All hypergraphs"),
  ]);
}

export const deleted = (name) =>
  alert(
    [h("bdi", {}, name), " was deleted"],
    "It was removed elsewhere. If a hypergraph is stored under that name again, it appears here.",
    h("a.button.primary", { href: "#" }, "All hypergraphs"),
  );

const alert = (title, text, ways) =>
  h(
    "section.card.narrow.stack",
    { role: "alert" },
    h("h2", {}, title),
    h("p.muted", {}, text),
    h("div.row", {}, ways),
  );

/** The last recorded change to a class, and a link to the class that took its members. */
async function fateOfClass(name, key) {
  const changes = await get(at(name, "changes")).catch(() => []);
  const change = changes.find(({ keys }) => keys.includes(key));
  if (!change) return ["An edit or a setting has changed the classes since."];
  const hasHeir = change.kind === "merged" && change.keys[0] !== key;
  return [
    changeSentence(change),
    hasHeir && h("a.button.primary", { href: classHref(change.keys[0]) }, "Open the merged class"),
  ];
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
