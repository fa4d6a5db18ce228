// One frame, drawn beside its component, and its classes. A large one is drawn around one class at a time.

import { at, get } from "../api.js";
import { h } from "../dom.js";
import { explorer } from "../drawing/explorer.js";
import { around, neighbourhood } from "../drawing/neighbourhood.js";
import { frameReduction, number } from "../format.js";
import { pager } from "../pager.js";
import { part } from "../parts.js";
import { remember } from "../route.js";
import { term } from "../terms.js";
import { action, card, figures, note } from "../widgets.js";
import { classList, whyFused } from "./classes.js";

const MOST_WHOLE = 60; // vertices, and hyperedges, of a component that is drawn whole
const CLASSES_A_PAGE = 10;

export async function frame({ name }, route) {
  const path = at(name, "frames", route.frame ?? "none");
  const load = () => get(path, { maxFrameEdges: 0, maxEdges: 0 });
  const about = await part(load, totals, h("section.card", { "aria-label": "Totals" }));
  const { key, error, edgeSize, edgeCount, vertexCount, frameEdgeCount, classCount } = about.answer;
  if (error) return [about.element, note(error, "bad")];

  const isWhole = Math.max(edgeCount, vertexCount) <= MOST_WHOLE;
  const from = (source) => neighbourhood(name, edgeSize, [source]);
  const aroundClass = (key) => from(around(name, { class: key, depth: 3 }, edgeSize));
  const largest = async () => (await get(at(name, "classes"), { frame: key, limit: 1 })).items[0]?.key;
  const start = isWhole ? from(() => whole(path)) : aroundClass(route.class ?? (await largest()));
  const isSmall = Math.max(frameEdgeCount, classCount) <= MOST_WHOLE;
  const wholeFrame = !isWhole && isSmall ? from(() => whole(path)) : undefined;
  const drawn = await explorer(name, start, { titles: ["Component", "Frame"], wholeFrame });
  const partial = wholeFrame
    ? "The whole frame is drawn, beside one class's part of the component."
    : "This frame is large, so the drawing starts from one class.";

  async function drawClass(key) {
    remember({ class: key });
    await drawn.start(aroundClass(key));
    drawn.element.scrollIntoView({ block: "nearest" });
  }

  const classes = await pager({
    id: "classes",
    path: at(name, "classes"),
    query: () => ({ frame: key }),
    limit: CLASSES_A_PAGE,
    render: (items) =>
      classList(items, (each) => [
        !isWhole && action("why", "draw", () => drawClass(each.key)),
        whyFused(each),
      ]),
    none: () => "There are no classes.",
  });
  return [
    about.element,
    !isWhole && note(`${partial} Expand it, or draw another class from the list.`, "plain"),
    drawn.element,
    h("div.two-up", {}, card(["Classes", "Class"], classes.cypher, classes.element)),
  ];
}

/** Every frame edge of a small frame, with hyperedges that map to each, in the form of a neighbourhood. */
async function whole(path) {
  const found = await get(path, { maxFrameEdges: 2 * MOST_WHOLE, maxEdges: 2 * MOST_WHOLE });
  const classesOf = ({ classKey }) => found.classes.filter(({ key }) => key === classKey);
  const vertices = found.vertices.map((vertex) => ({ ...vertex, classes: classesOf(vertex) }));
  return { ...found, vertices, cypher: found.edgesCypher, frameCypher: found.cypher };
}

const totals = (frame) =>
  figures(
    [term("Edge size"), frame.edgeSize ? number(frame.edgeSize) : "All"],
    [term("Vertex", "Vertices"), number(frame.vertexCount)],
    [term("Class", "Classes"), number(frame.classCount)],
    [term("Reduction"), frameReduction(frame)],
    [term("Rank"), number(frame.rank)],
    [term("Signal dimension"), number(frame.signalDimension)],
  );
