// The hyperedges of a short proof, drawn.

import { h } from "../dom.js";
import { colouring } from "../drawing/colours.js";
import { componentElements } from "../drawing/elements.js";
import { scene } from "../drawing/scene.js";
import { idKey, naming } from "../format.js";
import { card } from "../widgets.js";

const MOST_MEMBERSHIPS = 150;

/** A card, or false if the proof has no hyperedges or too many to draw. */
export function proofDrawing(name, { x, y, edges = [], steps, edgeNames }, named) {
  const folded = steps?.flatMap((step) => step.edges.map((id, at) => ({ id, members: step.members[at] })));
  const signed = (weight) => (weight.startsWith("-") ? weight.replace("-", "−") : `+${weight}`);
  const listed =
    folded ?? edges.map((edge) => ({ ...edge, caption: edge.weight.length < 8 ? signed(edge.weight) : "" }));
  const edgeNamed = naming(edgeNames);
  const drawn = [
    ...new Map(listed.map((edge) => [idKey(edge.id), { ...edge, ...edgeNamed(edge.id) }])).values(),
  ];
  const members = drawn.flatMap((edge) => edge.members);
  if (!members.length || members.length > MOST_MEMBERSHIPS) return false;

  const isEnd = (id) => [x, y].some((end) => idKey(end) === idKey(id));
  const vertex = (id) => ({ ...named(id), classes: isEnd(id) ? [{ key: "pair", size: 2 }] : [] });
  const vertices = [...new Map(members.map((id) => [idKey(id), vertex(id)])).values()];
  const picture = scene("The proof's hyperedges", `${name}-proof`, () => {});
  picture.show(componentElements({ vertices, edges: drawn }, colouring()));
  const legend = `The two vertices are coloured. Squares are hyperedges${folded ? "" : ", with their weights"}.`;
  return card("The proof, drawn", [], picture.element, h("p.muted", {}, legend));
}
