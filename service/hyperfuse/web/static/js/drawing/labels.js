// Which labels have room in a drawing, and where.

import d3 from "./d3.js";

const CONTROLS_HEIGHT = 30;
const LETTER = { width: 6.6, height: 14 }; // of a label, in pixels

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
    const [aside, under] = [radius + across + 5, radius + down + 3];
    const box = ([dx, dy]) => [x + dx - across, y + dy - down, x + dx + across, y + dy + down];
    const isFree = (box) =>
      box[0] > 0 && box[1] > CONTROLS_HEIGHT && box[2] < width && !taken.some((other) => overlap(box, other));
    const sides = [
      [0, under],
      [0, -under],
      [aside, 0],
      [-aside, 0],
    ];
    const offset = d3.sort(sides, (side) => crossings(node, side)).find((side) => isFree(box(side)));
    if (!offset) continue;
    offsets.set(node, offset);
    taken.push(box(offset));
  }
  return offsets;
}

/** How many of a node's links leave it on one side, and so would run through a label there. */
function crossings({ x, y, neighbours }, [dx, dy]) {
  const cone = dx ? 0.8 : 0.45; // a label is wider than it is high
  const cosine = (other) =>
    ((other.x - x) * dx + (other.y - y) * dy) / Math.hypot(other.x - x, other.y - y) / Math.hypot(dx, dy);
  return neighbours.filter((other) => cosine(other) > cone).length;
}
