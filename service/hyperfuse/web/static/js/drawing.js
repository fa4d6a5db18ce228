// One drawing: laid out once it is on the page, with one class picked out at a time.

import { h } from "./dom.js";
import { isDark } from "./theme.js";

const PADDING = 28;
const MOST_FITTED_ZOOM = 1.5;
const MOST_LABELLED = 70; // circles; past that, labels show only on zooming in

export async function drawing(description, elements, onPick) {
  const { default: cytoscape } = await import("../vendor/cytoscape/cytoscape.min.js");
  const element = h("div.drawing", { role: "img", "aria-label": description });
  const labelled = elements.filter(({ classes }) => classes === "circle").length <= MOST_LABELLED;
  const graph = cytoscape({ elements, style: style(labelled), layout: { name: "null" }, styleEnabled: true, headless: true, ...MANNERS });
  graph.on("tap", (event) => onPick(event.target.data("classKey") ?? null));

  function fit() {
    graph.resize().fit(undefined, PADDING);
    graph.zoom(Math.min(graph.zoom(), MOST_FITTED_ZOOM)).center();
  }

  function pick(key) {
    const picked = graph.nodes(".circle").filter((node) => key !== null && node.data("classKey") === key);
    graph.batch(() => {
      graph.elements().removeClass("faint picked");
      if (picked.nonempty()) graph.elements().difference(picked.closedNeighborhood()).addClass("faint");
      picked.addClass("picked");
    });
  }

  const observer = new ResizeObserver(() => {
    if (!element.isConnected) {
      observer.disconnect();
      return graph.destroy();
    }
    if (!graph.container()) {
      layOut(graph);
      graph.mount(element);
    }
    fit();
  });
  observer.observe(element);
  return { element, fit, pick };
}

const MANNERS = { minZoom: 0.05, maxZoom: 5, autounselectify: true, boxSelectionEnabled: false };

/** Springs, from a start that depends only on the elements, so that the same frame always looks the same. */
function layOut(graph) {
  const nodes = graph.elements().depthFirstSearch({ roots: graph.nodes() }).path.nodes();
  const radius = 30 * Math.sqrt(nodes.length);
  nodes.positions((_, at) => {
    const angle = (2 * Math.PI * at) / nodes.length;
    return { x: 1.3 * radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  graph.layout({ name: "cose", animate: false, fit: false, numIter: 300, initialTemp: 200, coolingFactor: 0.98, idealEdgeLength: 40, nodeRepulsion: 9000, nodeOverlap: 20, componentSpacing: 30, boundingBox: { x1: 0, y1: 0, w: 3.4 * radius, h: 2.4 * radius } }).run();
}

function style(labelled) {
  const [ink, muted, paper] = isDark() ? ["#e9ebf3", "#9ba2b8", "#0f1117"] : ["#1a1d29", "#5d6478", "#f5f6fa"];
  const text = { label: "data(label)", "font-size": 11, "text-outline-color": paper, "text-outline-width": 2, "min-zoomed-font-size": labelled ? 0 : 12 };
  const rules = {
    node: { ...text, "text-valign": "bottom", "text-margin-y": 3, "overlay-opacity": 0 },
    ".circle": { width: "data(size)", height: "data(size)", "background-color": "data(colour)", color: ink, "z-index": 2 },
    ".square": { shape: "round-rectangle", width: 8, height: 8, "background-color": muted, color: muted, "font-size": 10 },
    edge: { ...text, width: 1.5, "line-color": "data(colour)", "line-opacity": 0.5, color: muted, "curve-style": "straight", events: "no" },
    ".picked": { "border-width": 2, "border-color": ink },
    ".faint": { opacity: 0.3 },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
