// Where a drawing's nodes go, and which labels have room. The same elements always get the same places.

import d3 from "./d3.js";

const LINK_LENGTH = 44;
const TICKS = 300;
const LETTER = { width: 6.6, height: 14 }; // of a label, in pixels

/**
 * Give each node its `x` and `y`, to suit a box that is `aspect` times as wide as it is high.
 * Nodes that have a place start from there, and with `pinned` they stay there.
 */
export function layOut({ nodes, links }, aspect, pinned) {
  const placed = nodes.filter(({ x }) => x !== undefined);
  if (pinned && placed.length === nodes.length) return;
  const neighbours = new Map(nodes.map((node) => [node, []]));
  for (const { source, target } of links) {
    neighbours.get(source).push(target);
    neighbours.get(target).push(source);
  }
  if (placed.length) startBeside(placed, neighbours);
  else startAsTree(neighbours, aspect);
  if (pinned) for (const node of placed) Object.assign(node, { fx: node.x, fy: node.y });
  const length = ({ target }) => LINK_LENGTH + 2 * neighbours.get(target).length;
  d3.forceSimulation(nodes)
    .stop()
    .alpha(placed.length ? 0.5 : 1)
    .force("links", d3.forceLink(links).distance(length).iterations(2))
    .force("charge", d3.forceManyBody().strength(-230))
    .force(
      "room",
      d3.forceCollide(({ radius }) => (radius ? radius + 18 : 10)),
    )
    .force("x", d3.forceX().strength(0.045 / aspect))
    .force("y", d3.forceY().strength(0.045 * aspect))
    .tick(TICKS);
}

/** A spanning tree from the busiest node, drawn in rings. Springs that start from it leave few crossings. */
function startAsTree(neighbours, aspect) {
  const [root, seen] = [{ children: [] }, new Set()];
  for (const first of d3.sort(neighbours.keys(), (node) => -neighbours.get(node).length)) {
    if (seen.has(first)) continue;
    seen.add(first);
    const queue = [{ node: first }];
    root.children.push(queue[0]);
    for (const branch of queue) {
      branch.children = neighbours
        .get(branch.node)
        .filter((node) => !seen.has(node))
        .map((node) => ({ node }));
      for (const { node } of branch.children) seen.add(node);
      queue.push(...branch.children);
    }
  }
  const tree = d3.tree().size([2 * Math.PI, 1])(
    d3.hierarchy(root.children.length === 1 ? root.children[0] : root),
  );
  for (const { data, depth, x: angle } of tree) {
    const radius = 1.5 * LINK_LENGTH * depth;
    if (data.node)
      Object.assign(data.node, { x: radius * Math.cos(angle) * aspect, y: radius * Math.sin(angle) });
  }
}

/** Put each new node just outside a neighbour that has a place. */
function startBeside(placed, neighbours) {
  const queue = [...placed];
  for (const node of queue) {
    for (const next of neighbours.get(node).filter(({ x }) => x === undefined)) {
      const angle = Math.atan2(node.y, node.x) + Math.sin(queue.length);
      Object.assign(next, {
        x: node.x + LINK_LENGTH * Math.cos(angle),
        y: node.y + LINK_LENGTH * Math.sin(angle),
      });
      queue.push(next);
    }
  }
}

/**
 * For each node whose label has room, the label's offset from the node: below it, above it or beside it.
 * `spots` are {node, x, y, radius} in pixels, the most important first.
 */
export function placeLabels(spots, width) {
  const taken = spots.map(({ x, y, radius }) => [x - radius, y - radius, x + radius, y + radius]);
  const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  const offsets = new Map();
  for (const { node, x, y, radius } of spots.filter(({ node }) => node.label)) {
    const [across, down] = [(node.label.length * LETTER.width) / 2, LETTER.height / 2];
    const [aside, under] = [radius + across + 3, radius + down + 1];
    const box = ([dx, dy]) => [x + dx - across, y + dy - down, x + dx + across, y + dy + down];
    const isFree = (box) => box[0] > 0 && box[2] < width && !taken.some((other) => overlap(box, other));
    const offset = [
      [0, under],
      [0, -under],
      [aside, 0],
      [-aside, 0],
    ].find((each) => isFree(box(each)));
    if (!offset) continue;
    offsets.set(node, offset);
    taken.push(box(offset));
  }
  return offsets;
}
