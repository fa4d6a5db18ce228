// One drawing: made once it is on the page, with one class picked out at a time.

import { h } from "./dom.js";
import { layOut, spread } from "./layout.js";
import { isDark } from "./theme.js";
import { action } from "./widgets.js";

const MANNERS = { minZoom: 0.2, maxZoom: 6, autounselectify: true, boxSelectionEnabled: false };
const PADDING = 24;
const MOST_FITTED_ZOOM = 1.3;
const ZOOM_STEP = 1.5;
const MOST_LABELLED = 30; // circles; past that, small ones' labels show on pointing or zooming in

export async function drawing(description, elements, onPick) {
  const { default: cytoscape } = await import("../vendor/cytoscape/cytoscape.min.js");
  const element = h("div.drawing", { role: "img", "aria-label": description });
  const labelled = elements.filter(({ classes }) => classes === "circle").length <= MOST_LABELLED;
  let graph = null;
  let picked = null;

  function start() {
    graph = cytoscape({
      container: element,
      elements,
      style: style(labelled),
      layout: { name: "preset" },
      ...MANNERS,
    });
    layOut(graph);
    spread(graph.nodes(), element.clientWidth, element.clientHeight);
    graph.on("tap", ({ target }) => onPick(target.data("classKey") ?? null));
    graph.on("mouseover mouseout", "node", ({ target, type }) =>
      target.toggleClass("pointed", type === "mouseover"),
    );
    pick(picked);
  }

  function fit() {
    graph.resize().fit(undefined, PADDING);
    graph.zoom(Math.min(graph.zoom(), MOST_FITTED_ZOOM)).center();
  }

  function zoom(factor) {
    graph.zoom({
      level: graph.zoom() * factor,
      renderedPosition: { x: graph.width() / 2, y: graph.height() / 2 },
    });
  }

  function pick(key) {
    picked = key;
    graph?.batch(() => {
      const members = graph.nodes(".circle").filter((node) => key !== null && node.data("classKey") === key);
      graph.elements().removeClass("faint picked");
      if (members.nonempty()) graph.elements().difference(members.closedNeighborhood()).addClass("faint");
      members.addClass("picked");
    });
  }

  const observer = new ResizeObserver(() => {
    if (element.isConnected) {
      if (!graph) start();
      fit();
    } else if (graph) {
      observer.disconnect();
      graph.destroy();
    }
  });
  observer.observe(element);
  // The wheel scrolls the page. With Ctrl, which a pinch also sends, it zooms.
  element.addEventListener("wheel", (event) => event.ctrlKey || event.stopImmediatePropagation(), true);
  const controls = [
    action("quiet", "+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
    action("quiet", "−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
    action("quiet", "Fit", fit),
  ];
  return { element, controls, pick };
}

function style(labelled) {
  const [ink, muted, paper] = isDark()
    ? ["#e9ebf3", "#9ba2b8", "#0f1117"]
    : ["#1a1d29", "#5d6478", "#f5f6fa"];
  const text = {
    label: "data(label)",
    color: muted,
    "font-size": 11,
    "text-outline-color": paper,
    "text-outline-width": 2,
  };
  const rules = {
    node: { ...text, "text-valign": "bottom", "text-margin-y": 3, "overlay-opacity": 0 },
    edge: { ...text, width: 1.6, "line-color": "data(colour)", "line-opacity": 0.55, events: "no" },
    ".square": { shape: "round-rectangle", width: 8, height: 8, "background-color": muted },
    ".circle": { width: "data(size)", height: "data(size)", "background-color": "data(colour)", color: ink },
    ".circle[size < 28]": { "min-zoomed-font-size": labelled ? 0 : 22 },
    ".circle.pointed": { "min-zoomed-font-size": 0, "font-size": 15, "z-index": 2 },
    ".picked": { "border-width": 2, "border-color": ink },
    ".faint": { opacity: 0.3 },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
