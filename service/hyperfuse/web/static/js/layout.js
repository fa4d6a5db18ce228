// Where a drawing's nodes go.

const SPRINGS = {
  name: "cose",
  animate: false,
  fit: false,
  numIter: 250,
  initialTemp: 150,
  coolingFactor: 0.98,
  idealEdgeLength: 40,
  nodeRepulsion: 9000,
  nodeOverlap: 20,
  componentSpacing: 50,
};
const MOST_STRETCH = 1.5;
const [TIGHT_ROOM, AMPLE_ROOM] = [60, 95]; // pixels each way, for a node

/** Springs, from a start that depends only on the elements, so that the same shape always looks the same. */
export function layOut(graph) {
  const nodes = graph.elements().components().flatMap(walk);
  const radius = 30 * Math.sqrt(nodes.length);
  nodes.forEach((node, at) => {
    const angle = (2 * Math.PI * at) / nodes.length;
    node.position({ x: 1.3 * radius * Math.cos(angle), y: radius * Math.sin(angle) });
  });
  graph.layout(SPRINGS).run();
}

/** Give the nodes ample room if a box of this size has it, and never less than tight room. */
export function spread(nodes, width, height) {
  const share = (room) => room * Math.sqrt(nodes.length / (width * height));
  const scale = Math.max(share(TIGHT_ROOM), Math.min(share(AMPLE_ROOM), 0.9));
  fillBox(nodes, width * scale, height * scale);
}

/** Move the nodes so that they fill a box, turned and stretched a little to suit its shape. */
function fillBox(nodes, width, height) {
  const extent = (axis) => {
    const values = nodes.map((node) => node.position(axis));
    return Math.max(...values) - Math.min(...values) || 1;
  };
  if (extent("x") > extent("y") !== width > height) {
    nodes.positions((node) => ({ x: node.position("y"), y: node.position("x") }));
  }
  const [across, down] = [width / extent("x"), height / extent("y")];
  const most = MOST_STRETCH * Math.min(across, down);
  nodes.positions((node) => ({
    x: node.position("x") * Math.min(across, most),
    y: node.position("y") * Math.min(down, most),
  }));
}

const walk = (piece) => piece.depthFirstSearch({ roots: piece.nodes().first() }).path.nodes().toArray();
