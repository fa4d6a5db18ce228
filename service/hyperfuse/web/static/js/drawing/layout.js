// Where a drawing's nodes go. The same elements always get the same places.

import d3 from "./d3.js";

const LINK_LENGTH = 28;
const COUNT_ROOM = 20; // for the "×2" on a link
const TICKS = 300;

/**
 * Give each node its `neighbours`, and its `x` and `y`, to suit a box that is `aspect` times as wide as it is
 * high. Nodes that have a place start from there, and with `pinned` they stay there.
 */
export function layOut({ nodes, links }, aspect, pinned) {
  const placed = nodes.filter(({ x }) => x !== undefined);
  for (const node of nodes) node.neighbours = [];
  for (const { source, target } of links) {
    source.neighbours.push(target);
    target.neighbours.push(source);
  }
  if (pinned && placed.length === nodes.length) return;
  const isImage = !pinned && nodes.length > 0 && nodes.every(({ origins }) => origins?.[0].x !== undefined);
  if (isImage) startAtOrigins(nodes);
  else if (placed.length) startBeside(placed);
  else startAsTree(nodes, aspect);
  if (pinned) for (const node of placed) Object.assign(node, { fx: node.x, fy: node.y });
  const length = ({ source, target, count }) =>
    LINK_LENGTH + 2 * (source.radius + target.neighbours.length) + (count > 1 ? COUNT_ROOM : 0);
  d3.forceSimulation(nodes)
    .stop()
    .alpha(isImage || placed.length ? 0.4 : 1)
    .force("links", d3.forceLink(links).distance(length).iterations(2))
    .force("charge", d3.forceManyBody().strength(-230))
    .force(
      "room",
      d3.forceCollide(({ radius }) => (radius ? radius + 18 : 10)),
    )
    .force("x", d3.forceX().strength(0.045 / aspect))
    .force("y", d3.forceY().strength(0.045 * aspect))
    .tick(TICKS);
  if (!isImage && !placed.length) turn(nodes, aspect >= 1 ? 0 : Math.PI / 2);
}

/** Turn the nodes about the centre, so that the direction in which they spread most has this angle. */
function turn(nodes, angle) {
  const longest =
    Math.atan2(
      d3.sum(nodes, ({ x, y }) => 2 * x * y),
      d3.sum(nodes, ({ x, y }) => x * x - y * y),
    ) / 2;
  const [cos, sin] = [Math.cos(angle - longest), Math.sin(angle - longest)];
  for (const node of nodes) [node.x, node.y] = [cos * node.x - sin * node.y, sin * node.x + cos * node.y];
}

/** Put each node amid those that it stands for, so that a frame looks like its component. */
function startAtOrigins(nodes) {
  for (const node of nodes)
    for (const axis of ["x", "y"]) node[axis] = d3.mean(node.origins, (origin) => origin[axis]);
}

/** A spanning tree from the busiest node, drawn in rings. Springs that start from it leave few crossings. */
function startAsTree(nodes, aspect) {
  const [root, seen] = [{ children: [] }, new Set()];
  for (const first of d3.sort(nodes, (node) => -node.neighbours.length)) {
    if (seen.has(first)) continue;
    seen.add(first);
    const queue = [{ node: first }];
    root.children.push(queue[0]);
    for (const branch of queue) {
      branch.children = branch.node.neighbours.filter((node) => !seen.has(node)).map((node) => ({ node }));
      for (const { node } of branch.children) seen.add(node);
      queue.push(...branch.children);
    }
  }
  const tree = d3.tree().size([2 * Math.PI, 1])(
    d3.hierarchy(root.children.length === 1 ? root.children[0] : root),
  );
  for (const { data, depth, x: angle } of tree) {
    const radius = 2.4 * LINK_LENGTH * depth;
    if (data.node)
      Object.assign(data.node, { x: radius * Math.cos(angle) * aspect, y: radius * Math.sin(angle) });
  }
}

/** Put each new node just outside a neighbour that has a place. */
function startBeside(placed) {
  const queue = [...placed];
  for (const node of queue) {
    for (const next of node.neighbours.filter(({ x }) => x === undefined)) {
      const angle = Math.atan2(node.y, node.x) + Math.sin(queue.length);
      Object.assign(next, {
        x: node.x + LINK_LENGTH * Math.cos(angle),
        y: node.y + LINK_LENGTH * Math.sin(angle),
      });
      queue.push(next);
    }
  }
}
