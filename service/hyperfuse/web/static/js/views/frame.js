// One frame, drawn beside its component, with its classes and their members.

import { at, get } from "../api.js";
import { colouring, GREY } from "../colours.js";
import { cypherButton } from "../dialogs.js";
import { h } from "../dom.js";
import { drawing } from "../drawing.js";
import { componentElements, frameElements } from "../elements.js";
import { counted, number, percent } from "../format.js";
import { remember } from "../route.js";
import { card, figures, note } from "../widgets.js";
import { classList, memberList } from "./classes.js";
import { REDUCTION } from "./home.js";

// In memberships: the most that is drawn whole, and how much is drawn of what is larger.
const WHOLE = 240;
const PART_OF_FRAME = 60;
const PART_OF_COMPONENT = 130;

export async function frame({ name }, route) {
  const part = await heaviestPart(name, route.frame ?? "none");
  if (part.error) return [totals(part), note(part.error, "bad")];

  const colours = colouring(part.classes);
  let picked = null;
  const members = memberList(name);
  const [left, right, classes] = await Promise.all([
    drawing(
      `The component: ${counted(part.edges.length, "hyperedge")}`,
      componentElements(part, colours),
      pickAnew,
    ),
    drawing(
      `The frame: ${counted(part.frameEdges.length, "frame edge")}`,
      frameElements(part, colours),
      pickAnew,
    ),
    classList(name, part.key, colours, () => picked, pickAnew),
  ]);

  function pick(key) {
    picked = key;
    left.pick(key);
    right.pick(key);
    classes.draw();
    return members.show(key);
  }

  async function pickAnew(key) {
    remember({ class: key, members: null });
    await pick(key);
    if (key) members.element.scrollIntoView({ block: "nearest" });
  }

  await pick(route.class ?? null);
  const grey = [...colours.values()].includes(GREY) ? " A grey vertex fuses with no other." : "";
  return [
    totals(part),
    partial(part),
    h(
      "div.halves",
      {},
      card(
        "Component",
        left.controls,
        left.element,
        h("p.muted", {}, `Circles are vertices, coloured by class. Squares are hyperedges.${grey}`),
      ),
      card(
        "Frame",
        [right.controls, cypherButton(() => part.cypher)],
        right.element,
        h("p.muted", {}, "Circles are classes. Squares are frame edges, with any weight above 1."),
      ),
      card("Classes", classes.cypher, classes.element),
      members.element,
    ),
  ];
}

async function heaviestPart(name, key) {
  const path = at(name, "frames", key);
  const { edgeSize, edgeCount, frameEdgeCount } = await get(path, { maxFrameEdges: 0, maxEdges: 0 });
  const most = (count, part) => Math.ceil((count * edgeSize <= WHOLE ? WHOLE : part) / edgeSize);
  const maxFrameEdges = most(frameEdgeCount, PART_OF_FRAME);
  const maxEdges = Math.max(most(edgeCount, PART_OF_COMPONENT), Math.min(maxFrameEdges, frameEdgeCount));
  return get(path, { maxFrameEdges, maxEdges });
}

function totals(part) {
  const rows = figures(
    ["Edge size", number(part.edgeSize)],
    ["Vertices", number(part.vertexCount)],
    ["Classes", number(part.classCount)],
    ["Hyperedges", number(part.edgeCount)],
    ["Frame edges", number(part.frameEdgeCount)],
    ["Signal dim.", number(part.signalDimension), "The dimension of the component's space of signals."],
    ["Reduction", percent(part.reduction), REDUCTION],
  );
  return h("section.card", { "aria-label": "Totals" }, rows);
}

/** What the drawings leave out, if anything. */
function partial({ frameEdges, frameEdgeCount, edges, edgeCount }) {
  const component = `${number(edges.length)} of the component's ${counted(edgeCount, "hyperedge")}`;
  if (frameEdges.length < frameEdgeCount) {
    const heaviest = `${number(frameEdges.length)} of its ${counted(frameEdgeCount, "frame edge")}`;
    return note(
      `This frame is large, so only its heaviest part is drawn: ${heaviest}, beside ${component}.`,
      "plain",
    );
  }
  return edges.length < edgeCount && note(`The whole frame is drawn, beside ${component}.`, "plain");
}
