// Noticing that the data changed, by asking every few seconds while the page is in view.

import { allHypergraphs } from "./api.js";
import { ago } from "./format.js";

const POLL_MILLIS = 2000;
const TROUBLE = { 0: "Service unreachable", 401: "Locked", 503: "Neo4j unavailable" };

/** Hands each fresh list of hypergraphs to `onAnswer`, and shows on `indicator` whether there was one. */
export function watch(indicator, onAnswer) {
  async function poll() {
    if (!document.hidden) {
      let trouble = null;
      try {
        onAnswer(await allHypergraphs());
      } catch (error) {
        trouble = TROUBLE[error.status] ?? "Not updating";
      }
      const status = trouble ?? "Live";
      if (indicator.textContent !== status) indicator.textContent = status;
      indicator.classList.toggle("lost", trouble !== null);
      for (const time of document.querySelectorAll("time")) time.textContent = ago(time.dateTime);
    }
    setTimeout(poll, POLL_MILLIS);
  }
  poll();
}
