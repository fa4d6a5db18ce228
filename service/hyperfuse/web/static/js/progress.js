// How far the service is with computing a hypergraph's frames.

import { fill, h } from "./dom.js";
import { number } from "./format.js";

let tasks = [];

/** A bar that follows the work on one hypergraph. It has no value until the service reports one. */
export function progress(name, task = "Computing frames") {
  return draw(h("span.progress", { "data-name": name, "data-task": task }));
}

/** Take the service's latest list of {name, task, done, total}. */
export function showProgress(latest) {
  tasks = latest;
  document.querySelectorAll(".progress").forEach(draw);
}

function draw(element) {
  const {
    task = element.dataset.task,
    done,
    total,
  } = tasks.findLast(({ name }) => name === element.dataset.name) ?? {};
  fill(
    element,
    h("progress", { "aria-label": task, max: total || null, value: total ? done : null }),
    h("span.muted", {}, task, total ? `: ${number(done)} of ${number(total)}` : "…"),
  );
  return element;
}
