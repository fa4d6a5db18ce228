// The proof that two vertices fuse, or that they do not.

import { at, get, parse, request } from "../api.js";
import { h, saveFile } from "../dom.js";
import { counted, idKey, idType, label, layerName, naming, number } from "../format.js";
import { edgeLink, to, vertexChip, vertexChips } from "../links.js";
import { part } from "../parts.js";
import { href, reload } from "../route.js";
import { term } from "../terms.js";
import { action, card, note, table } from "../widgets.js";
import { proofDrawing } from "./proof-drawing.js";

const MOST_ROWS = 40;
const MOST_MEMBERS = 30;
const MOST_DIGITS = 24;

export async function proof({ name, computedAt }, route) {
  const { x, y, xType, yType, edgeSize } = route;
  const json = await (await request("GET", at(name, "explain"), { x, y, xType, yType, edgeSize })).text();
  const found = parse(json);
  const named = naming(found.names);
  const ends = [found.x, found.y].map(named);
  const layer = (size) => h("a.chip", { href: href({ ...route, edgeSize: size }) }, layerName(size));
  const actions = [
    h(
      "a.button.quiet",
      { href: to("vertices", { x: found.x, xType: idType(found.x) }) },
      "Compare with another",
    ),
    action("quiet", "Download", () => saveFile(new Blob([json], { type: "application/json" }), "proof.json")),
  ];
  const words = card(
    ["Proof", "Fusion"],
    actions,
    h(
      "h2.headline.verdict",
      {},
      vertexChip(ends[0], true),
      " and ",
      vertexChip(ends[1], true),
      verdict(found),
    ),
    evidence(found, named, naming(found.edgeNames)),
    found.otherEdgeSizes?.length > 0 &&
      h(
        "div.chips",
        {},
        h("span.muted", {}, "Other layers that hold both:"),
        found.otherEdgeSizes.map(layer),
      ),
  );
  const picture = proofDrawing(name, found, named);
  return [await warningOfEdits(name, computedAt), picture ? h("div.halves.tops", {}, words, picture) : words];
}

/** A proof reads the whole hypergraph, so it is made again only when the reader asks. */
async function warningOfEdits(name, computedAt) {
  const element = h("div.stale-banner.advice", { role: "alert" });
  function render(isOld) {
    element.hidden = !isOld;
    const text = "The hypergraph has changed since this proof was made.";
    return isOld && [h("strong", {}, text), action("small", "Prove again", reload)];
  }
  await part(async () => (await get(at(name))).computedAt !== computedAt, render, element);
  return element;
}

function verdict({ fused, probable, edgeSize }) {
  const where = edgeSize === null ? "" : edgeSize ? ` at edge size ${edgeSize}` : " with all sizes together";
  return `${probable ? " probably" : ""}${fused ? " fuse" : " do not fuse"}${where}`;
}

function evidence(found, named, edgeNamed) {
  if (found.probable)
    return [
      note(found.reason),
      h("p.muted", {}, "So this verdict is only ", term("Probable", "probable"), "."),
    ];
  if (found.reason) return h("p", {}, found.reason);
  if (!found.fused) return [signal(found), totals(found, named, edgeNamed)];
  const essential = new Set(found.essential?.map(idKey));
  const link = (id) => [
    edgeLink(edgeNamed(id)),
    essential.has(idKey(id)) && [" ", h("span.badge.updating", {}, "essential")],
  ];
  return [(found.steps ? folds : combination)(found, named, link), found.essential && dependence(essential)];
}

const dependence = ({ size }) =>
  h(
    "p.muted",
    {},
    size ? `${counted(size, "hyperedge")} here ${size === 1 ? "is" : "are"} ` : "No hyperedge here is ",
    term("Essential", "essential"),
    size
      ? ". If such a record is wrong, the two may not be interchangeable."
      : ": the two would still fuse without any one of them.",
  );

function folds({ steps }, named, link) {
  const equal = ([one, other]) => [text(named(one)), " ≡ ", text(named(other))];
  const step = ({ vertices, edges, members, given }) =>
    h(
      "li",
      {},
      h(
        "p",
        {},
        h("strong", {}, equal(vertices)),
        h(
          "span.muted",
          {},
          given.map((pair, at) => [at ? ", " : ", given ", equal(pair)]),
        ),
      ),
      edges.map((id, at) =>
        h(
          "div.folded",
          {},
          h("span.muted", {}, "Hyperedge ", link(id)),
          chips(members[at], [vertices[at]], named),
        ),
      ),
    );
  return [
    h(
      "p",
      {},
      "Two hyperedges that differ in just one vertex ",
      term("Fold", "fold"),
      `, and those two vertices fuse. This takes ${counted(steps.length, "fold")}:`,
    ),
    h("ol.steps", {}, steps.slice(0, MOST_ROWS).map(step)),
    leftOut(steps),
  ];
}

function combination({ x, y, multiple, edges, edgeSize }, named, link) {
  const difference = [text(named(x)), " − ", text(named(y))];
  const total = h("strong", {}, multiple === "1" ? difference : [exact(multiple), " × (", difference, ")"]);
  const columns = [
    ["Weight", ({ weight }) => exact(weight), "number.tight"],
    ["Hyperedge", ({ id }) => link(id)],
    ["Members", ({ members }) => chips(members, [x, y], named)],
  ];
  return [
    h(
      "p",
      {},
      `With these weights, ${counted(edges.length, "hyperedge")} add up to `,
      total,
      ": every other vertex cancels. ",
      edgeSize === 0 && "The weights themselves add up to 0. ",
      "So no ",
      term("Signal", "signal"),
      " can tell the two apart.",
    ),
    table(columns, edges.slice(0, MOST_ROWS)),
    leftOut(edges),
  ];
}

function signal({ x, y, signal, integerSignal, names }) {
  const rowsOf = (values = {}, asId) =>
    Object.entries(values).map(([key, value]) => ({ id: asId(key), value }));
  const rows = [...rowsOf(signal, String), ...rowsOf(integerSignal, BigInt)];
  const keyOf = integerSignal ? idKey : String; // JSON's keys are text, so integers stand apart only if they must
  const nameOf = new Map((names ?? []).map(({ id, name }) => [keyOf(id), name]));
  const isEnd = ({ id }) => [x, y].some((end) => keyOf(end) === keyOf(id));
  const ends = [x, y].map((id) => ({
    id,
    value: rows.find((row) => keyOf(row.id) === keyOf(id))?.value ?? "0",
  }));
  const all = [...ends, ...rows.filter((row) => !isEnd(row))];
  const link = ({ id }) =>
    h(
      isEnd({ id }) ? "a.chip.marked" : "a.chip",
      { href: to("vertex", { id, idType: integerSignal && idType(id) }) },
      text({ id, name: nameOf.get(keyOf(id)) }),
    );
  const columns = [
    ["Value", ({ value }) => exact(value), "number.tight"],
    ["Vertex", link],
  ];
  return [
    h(
      "p",
      {},
      "They differ in this ",
      term("Signal", "signal"),
      ", which gives all hyperedges of their component the same total. It is 0 on any other vertex.",
    ),
    table(columns, all.slice(0, MOST_ROWS)),
    leftOut(all),
  ];
}

/** Each hyperedge that the signal is not 0 on, as a sum that the reader can check. */
function totals({ touched, touchedCount, total, signal, integerSignal }, named, edgeNamed) {
  if (!touched?.length) return false;
  function valueOf(id) {
    const values = (typeof id !== "string" && integerSignal) || signal;
    return Object.hasOwn(values, id) ? values[id] : "0";
  }
  function sum({ members }) {
    const terms = members.filter((id) => valueOf(id) !== "0");
    const zeros = members.filter((id) => valueOf(id) === "0");
    const withValue = (id) => h("span.member", {}, vertexChip(named(id)), h("small", {}, exact(valueOf(id))));
    const shown = [...terms, ...zeros.slice(0, Math.max(MOST_MEMBERS - terms.length, 0))];
    const rest = members.length - shown.length;
    return h(
      "div.chips",
      {},
      shown.map(withValue),
      rest > 0 && h("span.muted", {}, `+ ${number(rest)} at 0`),
    );
  }
  const columns = [
    ["Hyperedge", ({ id }) => edgeLink(edgeNamed(id))],
    ["Members and their values", sum],
    ["Total", () => exact(total), "number.tight"],
  ];
  const which = touchedCount > touched.length ? `${touched.length} of the ${number(touchedCount)}` : "the";
  return [
    h(
      "p",
      {},
      `The common total is ${exact(total)}. These are ${which} hyperedges with a member that is not 0:`,
    ),
    table(columns, touched),
  ];
}

const text = (vertex) => h("bdi", {}, label(vertex));

/** The members of a hyperedge, with the marked ones first, so that two of a fold line up. */
function chips(ids, marked, named) {
  const isMarked = ({ id }) => marked.some((each) => idKey(each) === idKey(id));
  return vertexChips(
    ids.map(named).sort((one, other) => isMarked(other) - isMarked(one)),
    MOST_MEMBERS,
    isMarked,
  );
}

/** An integer that came as text, since it can have thousands of digits. */
function exact(decimal) {
  const digits = decimal.replace("-", "").length;
  const shown =
    digits > MOST_DIGITS ? `${decimal.slice(0, 6)}…${decimal.slice(-4)} (${number(digits)} digits)` : decimal;
  return shown.replace("-", "−");
}

const leftOut = ({ length }) =>
  length > MOST_ROWS && h("p.muted", {}, `The download has these and ${number(length - MOST_ROWS)} more.`);
