// From vertices and hyperedges to a drawing's nodes and links. Circles are vertices or classes; squares are
// hyperedges or frame edges.

import { counted, ELEMENT_ID, idKey, label, number } from "../format.js";
import { shortenedApart } from "../shorten.js";

const LONGEST_LABEL = 24;
const RADIUS = 9;

/** A vertex's class, or the largest of them if several layers are drawn. */
const classOf = ({ classes }) => classes.toSorted((one, other) => other.size - one.size)[0];

/** Each vertex and each hyperedge. `hidden` counts the hyperedges at a vertex that are not drawn. */
export function componentElements({ vertices, edges }, colourOf) {
  const drawn = Map.groupBy(
    edges.flatMap(({ members }) => [...new Set(members.map(idKey))]),
    String,
  );
  const short = shortenedApart([...vertices.map(label), ...edges.map(edgeCaption)], LONGEST_LABEL);
  const circles = vertices.map((vertex) => ({
    id: `vertex ${idKey(vertex.id)}`,
    vertex,
    title: label(vertex),
    label: short.get(label(vertex)),
    radius: RADIUS,
    fusionClass: classOf(vertex),
    hidden: Math.max((vertex.degree ?? 0) - (drawn.get(idKey(vertex.id))?.length ?? 0), 0),
  }));
  const squares = edges.map((edge) => ({
    id: `edge ${idKey(edge.id)}`,
    edge,
    title: `Hyperedge ${label(edge)}`,
    label: edge.caption ?? short.get(edgeCaption(edge)),
    members: edge.members.map((id) => `vertex ${idKey(id)}`),
  }));
  return bipartite(circles, squares, colourOf);
}

/**
 * The same after fusion: a circle for each class, and one square for hyperedges that have become equal. Each
 * has as its `origins` the nodes of `component` that it stands for.
 */
export function frameElements(component, weights, colourOf) {
  const [vertices, edges] = ["vertex", "edge"].map((kind) => component.nodes.filter((node) => node[kind]));
  const circleOf = new Map(vertices.map(({ id, fusionClass }) => [id, `class ${fusionClass?.key ?? id}`]));
  const circles = [...Map.groupBy(vertices, ({ id }) => circleOf.get(id))].map(([id, origins]) => {
    const { fusionClass } = origins[0];
    const size = fusionClass?.size ?? 1;
    const text = classLabel(
      origins.map((origin) => origin.label),
      size,
    );
    const radius = Math.min(RADIUS + 2 * Math.log2(size), 2.5 * RADIUS);
    return { id, title: text, label: text, radius, fusionClass, origins };
  });
  const image = ({ members }) => members.map((id) => circleOf.get(id)).sort();
  const squares = [...Map.groupBy(edges, (edge) => JSON.stringify(image(edge)))].map(([id, origins]) => {
    const weight = weights.get(origins[0].edge.frameEdge) ?? origins.length;
    const title = `Frame edge of ${counted(weight, "hyperedge")}`;
    return { id, title, label: weight > 1 ? number(weight) : "", members: image(origins[0]), origins };
  });
  return bipartite(circles, squares, colourOf);
}

/** A hyperedge's name, or its id if that is more than a serial number. */
const edgeCaption = ({ id, name }) => name ?? (/^\d+$/.test(id) || ELEMENT_ID.test(id) ? "" : String(id));

function classLabel(names, size) {
  const all = names.join(", ");
  if (size === 1 || (names.length === size && all.length <= LONGEST_LABEL)) return all;
  return `${names[0]} + ${number(size - 1)} more`;
}

function bipartite(circles, squares, colourOf) {
  const largestFirst = circles.toSorted(
    (one, other) => (other.fusionClass?.size ?? 0) - (one.fusionClass?.size ?? 0),
  );
  for (const circle of largestFirst) circle.colour = colourOf(circle.fusionClass);
  const byId = new Map(circles.map((circle) => [circle.id, circle]));
  const links = squares.flatMap((square) =>
    [...Map.groupBy(square.members, String)]
      .filter(([id]) => byId.has(id))
      .map(([id, copies]) => ({ source: byId.get(id), target: square, count: copies.length })),
  );
  return { nodes: [...circles, ...squares], links };
}
