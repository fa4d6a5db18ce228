// The service's notes on an upload or a recompute. They stay above the hypergraph until they are dismissed.

import { fill, h } from "./dom.js";
import { inWords } from "./options.js";
import { action, advice } from "./widgets.js";

const kept = new Map(); // by hypergraph

/** These notes take the place of the hypergraph's earlier ones. */
export function setNotices(name, notes) {
  kept.set(name, notes);
  document.querySelectorAll(".notices").forEach(draw);
}

export const notices = (name) => draw(h("div.notices.stack", { role: "status", "data-name": name }));

function draw(element) {
  const { name } = element.dataset;
  const notes = kept.get(name) ?? [];
  const others = (note) => notes.filter((other) => other !== note);
  const dismiss = (note) => action("quiet", "Dismiss", () => setNotices(name, others(note)));
  fill(
    element,
    notes.map((note) => advice(inWords(note), dismiss(note))),
  );
  return element;
}
