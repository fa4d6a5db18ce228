// Links to vertices, hyperedges, classes and proofs.

import { h } from "./dom.js";
import { ELEMENT_ID, idText, idType, label, number } from "./format.js";
import { current, href } from "./route.js";
import { shortened, shortenedApart } from "./shorten.js";

const LONGEST_CHIP = 44;

/** The address of a view of the hypergraph that is on show. */
export const to = (view, route = {}) => href({ name: current().name, view, ...route });

const hasOwnId = (named) => label(named) !== idText(named.id) && !ELEMENT_ID.test(named.id);
const withId = ({ id }) => ({ id, idType: idType(id) });

/** The name, and after it the id if that says more. */
export function nameAndId(named) {
  return [
    h("bdi", {}, label(named)),
    hasOwnId(named) && [" ", h("small.muted", {}, h("bdi", {}, idText(named.id)))],
  ];
}

/** What a headline is about, set apart so that an id such as 12 is not read as a count. */
export const subject = (named) => h("span.chip.marked", {}, nameAndId(named));

export const vertexHref = (vertex) => to("vertex", withId(vertex));

export function vertexChip(vertex, marked = false) {
  const [full, short] = [label(vertex), shortened(label(vertex), LONGEST_CHIP)];
  const title = hasOwnId(vertex) ? `${full} (${vertex.id})` : full;
  const attributes = { href: vertexHref(vertex), title: title !== short && title, "aria-label": full };
  return h(
    marked ? "a.chip.marked" : "a.chip",
    attributes,
    h("bdi", { "data-full": short !== full && full }, short),
  );
}

/** Keep the shortened chips within `root` different from each other, whichever of its parts they are in. */
export function keepChipsApart(root) {
  new MutationObserver(() => {
    const chips = [...root.querySelectorAll("[data-full]")];
    const short = shortenedApart(
      chips.map(({ dataset }) => dataset.full),
      LONGEST_CHIP,
    );
    for (const chip of chips) {
      const text = short.get(chip.dataset.full);
      if (chip.textContent !== text) chip.textContent = text;
    }
  }).observe(root, { childList: true, subtree: true });
}

export const edgeLink = (edge) => h("a", { href: to("edge", withId(edge)) }, h("bdi", {}, label(edge)));

export const classHref = (key) => to("class", { class: key });

export const proofHref = (x, y, edgeSize) =>
  to("proof", { x: x.id, xType: idType(x.id), y: y.id, yType: idType(y.id), edgeSize: edgeSize || null });

export const whyLink = (x, y, edgeSize) =>
  h("a.why", { href: proofHref(x, y, edgeSize), "aria-label": `Why? ${label(x)} and ${label(y)}` }, "why?");

/** A member of a class, with the link to the proof that it fuses with `other`. */
export const memberChip = (member, other, edgeSize) =>
  h("span.member", {}, vertexChip(member), other && whyLink(other, member, edgeSize));

/** "+ 12 more", leading to the whole class, if it has more members than are shown. */
export const moreLink = ({ key, size }, shown) =>
  size > shown && h("a.more", { href: classHref(key) }, `+ ${number(size - shown)} more`);

/** Chips for the first `most` vertices, and a count of the rest. */
export const vertexChips = (vertices, most, isMarked = () => false) =>
  h(
    "div.chips",
    {},
    vertices.slice(0, most).map((vertex) => vertexChip(vertex, isMarked(vertex))),
    vertices.length > most && h("span.muted", {}, `+ ${number(vertices.length - most)} more`),
  );
