// One drawing, as SVG. Zooming moves the nodes apart, and keeps them and their labels at a size that can be
// read.

import { h, svg } from "../dom.js";
import { action } from "../widgets.js";
import d3 from "./d3.js";
import { placeLabels } from "./labels.js";
import { layOut } from "./layout.js";
import { savePicture } from "./save.js";
import { linkElement, nodeElement, paintLink, paintNode } from "./shapes.js";

const PADDING = { x: 48, y: 48 };
const MOST_FITTED_ZOOM = 1.8;
const ZOOM_STEP = 1.5;
const SQUARE = 5; // half its side
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/**
 * `onPick` gets the node that is pressed, or null for the background. `onExpand` gets one that is double-
 * clicked.
 */
export function scene(description, fileName, onPick, onExpand = () => {}) {
  const [linkLayer, nodeLayer] = [svg("g", { "aria-hidden": "true" }), svg("g")];
  const picture = svg("svg", { role: "group", "aria-label": description, onkeydown }, linkLayer, nodeLayer);
  const element = h("div.drawing", {}, picture);
  let graph = { nodes: [], links: [] };
  let marks = { isPicked: () => false, isLit: null };
  let started = false;
  let moved = false; // whether the reader has zoomed or panned since the last fit

  // The wheel and one finger scroll the page. Ctrl and the wheel, or two fingers, zoom.
  const zoom = d3
    .zoom()
    .scaleExtent([0.05, 8])
    .extent(() => [
      [0, 0],
      [element.clientWidth, element.clientHeight],
    ])
    .filter((event) =>
      event.type === "wheel" ? event.ctrlKey : event.touches ? event.touches.length > 1 : !event.button,
    )
    .on("zoom", ({ sourceEvent }) => {
      moved ||= Boolean(sourceEvent);
      paint();
    });
  const root = d3.select(picture).call(zoom).on("dblclick.zoom", null);
  root.on("click", ({ target }) => target === picture && onPick(null));
  const drag = d3
    .drag()
    .subject(({ x, y }) => ({ x, y }))
    .clickDistance(4)
    .on("drag", ({ dx, dy }, node) => {
      const { k } = d3.zoomTransform(picture);
      Object.assign(node, { x: node.x + dx / k, y: node.y + dy / k });
      paint();
    });
  const nodes = () => d3.select(nodeLayer).selectChildren();

  /**
   * Draw these elements. Nodes that were there keep their places and the zoom stays, unless `rearrange` is
   * set.
   */
  function show(next, rearrange = false) {
    const before = new Map(graph.nodes.map((node) => [node.id, node]));
    const kept = next.nodes.filter(({ id }) => before.has(id));
    for (const node of kept) Object.assign(node, { x: before.get(node.id).x, y: before.get(node.id).y });
    graph = next;
    if (started) arrange(rearrange || !kept.length);
  }

  function arrange(afresh) {
    layOut(graph, Math.min(element.clientWidth / element.clientHeight, 2), !afresh);
    nodes()
      .data(graph.nodes, ({ id }) => id)
      .join((enter) =>
        enter
          .append(nodeElement)
          .on("click", (_, node) => onPick(node))
          .on("dblclick", (_, node) => onExpand(node))
          .call(drag),
      );
    if (!nodeLayer.querySelector("[tabindex='0']")) nodeLayer.firstChild?.setAttribute("tabindex", 0);
    d3.select(linkLayer)
      .selectChildren()
      .data(graph.links)
      .join((enter) => enter.append(linkElement));
    if (afresh) fit();
    else paint();
  }

  function paint() {
    const view = d3.zoomTransform(picture);
    const shrink = Math.max(Math.min(view.k * 1.25, 1), 0.5);
    const spot = (node) => ({
      node,
      x: view.applyX(node.x),
      y: view.applyY(node.y),
      radius: shrink * (node.radius ?? SQUARE),
    });
    const importance = (node) =>
      marks.isPicked(node) ? Infinity : (node.fusionClass?.size ?? (node.radius ? 0.5 : 0));
    const labels = placeLabels(
      d3.sort(graph.nodes, (node) => -importance(node)).map(spot),
      element.clientWidth,
    );
    const lit =
      marks.isLit &&
      new Set(
        graph.links
          .filter(({ source, target }) => marks.isLit(source) || marks.isLit(target))
          .flatMap((link) => [link, link.source, link.target]),
      );
    const isFaint = (each) => Boolean(lit?.size) && !lit.has(each);
    nodes().each(function (node) {
      paintNode(d3.select(this), spot(node), labels.get(node), marks.isPicked(node), isFaint(node));
    });
    d3.select(linkLayer)
      .selectChildren()
      .each(function (link) {
        paintLink(d3.select(this), link, spot(link.source), spot(link.target), isFaint(link));
      });
  }

  function fit() {
    const [[left, right], [top, bottom]] = ["x", "y"].map((axis) =>
      d3.extent(graph.nodes, (node) => node[axis]),
    );
    if (left === undefined) return;
    const { clientWidth: width, clientHeight: height } = element;
    const k = Math.min(
      (width - 2 * PADDING.x) / (right - left),
      (height - 2 * PADDING.y) / (bottom - top),
      MOST_FITTED_ZOOM,
    );
    const centred = d3.zoomIdentity
      .translate(width / 2, height / 2)
      .scale(k)
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    root.call(zoom.transform, centred);
    moved = false;
  }

  function zoomBy(factor) {
    root.call(zoom.scaleBy, factor);
    moved = true;
  }

  /** The drawing is one stop for Tab. The arrows go from node to node, and bring it into view. */
  function onkeydown(event) {
    const { target, key } = event;
    if (key === "Enter" || key === " ") onPick(d3.select(target).datum());
    else if (key in STEPS) {
      const all = [...nodeLayer.children];
      const next = all.at((all.indexOf(target) + STEPS[key]) % all.length);
      for (const each of all) each.setAttribute("tabindex", each === next ? 0 : -1);
      next.focus({ preventScroll: true });
      const { x, y } = d3.select(next).datum();
      if (moved) root.call(zoom.translateTo, x, y);
    } else return;
    event.preventDefault();
  }

  new ResizeObserver(() => {
    if (!element.clientWidth) return;
    if (!started) arrange((started = true));
    else if (!moved) fit();
  }).observe(element);

  const controls = [
    action("quiet", "+", () => zoomBy(ZOOM_STEP), { "aria-label": "Zoom in" }),
    action("quiet", "−", () => zoomBy(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
    action("quiet", "Fit", fit),
    ["PNG", "SVG"].map((type) =>
      action("quiet", type, () => savePicture(picture, fileName, type.toLowerCase()), {
        "aria-label": `Save as ${type}`,
      }),
    ),
  ];
  element.append(h("div.drawing-controls", {}, controls));

  /**
   * Ring the nodes for which `isPicked` holds. With `isLit`, fade all but those nodes and their neighbours.
   */
  function mark(isPicked, isLit = null) {
    marks = { isPicked, isLit };
    if (started) paint();
  }

  return { element, show, mark };
}
