// Every hypergraph, and a place to add one.

import { h } from "../dom.js";
import { number, percent } from "../format.js";
import { href } from "../route.js";
import { badge, empty, figures, prose, when } from "../widgets.js";
import { dropZone } from "./upload.js";

export const REDUCTION = "Frame edges as a share of distinct hyperedges: the lower, the more was fused.";

export function home(hypergraphs) {
  if (!hypergraphs.length) {
    return [
      h("h1", {}, "No hypergraphs yet"),
      h("p.muted", {}, "Add one to see which of its vertices fuse, and the frames that are left."),
      dropZone(),
      empty(prose("Or run `hyperfuse demo` to load the examples. They appear here by themselves.")),
    ];
  }
  return [h("h1", {}, "Hypergraphs"), h("div.tiles", {}, hypergraphs.map(tile), dropZone())];
}

function tile(info) {
  return h(
    "a.card.stack",
    { id: `open-${info.name}`, href: href({ name: info.name }) },
    h("div.row.spread", {}, h("h2", {}, h("bdi", {}, info.name)), badge(info.state)),
    figures(
      ["Hyperedges", number(info.edgeCount)],
      ["Frames", number(info.frameCount)],
      ["Classes", number(info.classCount)],
      ["Reduction", percent(info.reduction), REDUCTION],
    ),
    h("p.muted", {}, origin(info)),
  );
}

export function origin({ computedAt, attachment }) {
  const pattern =
    attachment && `${attachment.vertexLabel} – ${attachment.relationship} – ${attachment.edgeLabel}`;
  return [
    computedAt ? ["Computed ", when(computedAt)] : "Not computed yet",
    pattern && ` · attached to ${pattern}`,
  ];
}
