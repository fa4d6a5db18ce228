// From a part of a frame to Cytoscape's nodes and edges. Circles are vertices or classes; squares are hyperedges.

import { GREY } from "./colours.js";
import { counted, idKey, label, number, shortened } from "./format.js";

const LONGEST_LABEL = 18;
const CIRCLE = 18;

export function componentElements({ vertices, edges }, colours) {
  const circles = vertices.map((vertex) => ({
    key: idKey(vertex.id),
    label: shortened(label(vertex), LONGEST_LABEL),
    size: CIRCLE,
    classKey: vertex.classKey,
  }));
  return bipartite(
    circles,
    edges.map((edge) => ({ members: edge.members.map(idKey), label: "" })),
    colours,
  );
}

/** Classes come in the order of their vertices, so a stable frame is drawn exactly like its component. */
export function frameElements({ classes, frameEdges, vertices }, colours) {
  const place = (key) => vertices.findIndex(({ classKey }) => classKey === key);
  const circles = classes.map(({ key, size, sample }) => ({
    key,
    label: classLabel(sample.map(label), size),
    size: Math.min(CIRCLE + 3 * Math.log2(size), 2.5 * CIRCLE),
    classKey: key,
  }));
  circles.sort((one, other) => place(one.key) - place(other.key));
  const squares = frameEdges.map(({ classes, weight }) => ({
    members: classes,
    label: weight > 1 ? number(weight) : "",
  }));
  return bipartite(circles, squares, colours);
}

function classLabel(names, size) {
  const all = names.join(", ");
  if (size === 1) return shortened(all, LONGEST_LABEL);
  return names.length === size && all.length <= LONGEST_LABEL ? all : counted(size, "vertex");
}

function bipartite(circles, squares, colours) {
  const nodes = circles.map((circle, at) => ({
    ...circle,
    id: `c${at}`,
    colour: colours.get(circle.classKey) ?? GREY,
  }));
  const elements = nodes.map((data) => ({ data, classes: "circle" }));
  squares.forEach(({ members, label }, at) => {
    const [square, copies] = [`s${at}`, Map.groupBy(members, (key) => key)];
    elements.push({ data: { id: square, label }, classes: "square" });
    for (const { id, key, colour } of nodes.filter(({ key }) => copies.has(key))) {
      const count = copies.get(key).length;
      elements.push({ data: { source: id, target: square, colour, label: count > 1 ? `×${count}` : "" } });
    }
  });
  return elements;
}
