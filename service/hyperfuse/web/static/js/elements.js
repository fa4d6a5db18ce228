// From a part of a frame to Cytoscape's nodes and edges. Circles are vertices or classes; squares are hyperedges.

import { idKey, label, number, shortened } from "./format.js";

const LONGEST_LABEL = 18;

export function componentElements({ vertices, edges }, colourOf) {
  const circles = vertices.map((vertex) => ({
    key: idKey(vertex.id),
    label: shortened(label(vertex), LONGEST_LABEL),
    size: 18,
    classKey: vertex.classKey,
  }));
  return bipartite(circles, edges.map((edge) => ({ members: edge.members.map(idKey), label: "" })), colourOf);
}

export function frameElements({ classes, frameEdges }, colourOf) {
  const circles = classes.map(({ key, size, sample }) => ({
    key,
    label: classLabel(sample.map(label), size),
    size: Math.min(18 + 4 * Math.log2(size), 46),
    classKey: key,
  }));
  const squares = frameEdges.map(({ classes, weight }) => ({ members: classes, label: weight > 1 ? number(weight) : "" }));
  return bipartite(circles, squares, colourOf);
}

function classLabel(names, size) {
  const all = names.join(", ");
  if (names.length === size && all.length <= LONGEST_LABEL) return all;
  return shortened(names[0] ?? "", LONGEST_LABEL) + (size > 1 ? ` +${number(size - 1)}` : "");
}

function bipartite(circles, squares, colourOf) {
  const drawn = new Map(circles.map((circle, at) => [circle.key, { ...circle, id: `c${at}`, colour: colourOf(circle.classKey) }]));
  const elements = [...drawn.values()].map((data) => ({ data, classes: "circle" }));
  squares.forEach(({ members, label }, at) => {
    elements.push({ data: { id: `s${at}`, label }, classes: "square" });
    for (const [key, copies] of Map.groupBy(members.filter((key) => drawn.has(key)), (key) => key)) {
      const { id, colour } = drawn.get(key);
      elements.push({ data: { source: id, target: `s${at}`, colour, label: copies.length > 1 ? `×${copies.length}` : "" } });
    }
  });
  return elements;
}
