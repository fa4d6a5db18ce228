// The proof that two vertices fuse, or that they do not.

import { at, download, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { h } from "../dom.js";
import { counted, idKey, idText, number } from "../format.js";
import { href } from "../route.js";
import { action, card, table, vertexText } from "../widgets.js";

const MOST_ROWS = 40;
const MOST_DIGITS = 24;

export async function proof({ name }, route) {
  const { x, y, xType, yType, edgeSize } = route;
  const query = { x, y, xType, yType, edgeSize };
  const [found, ends] = await Promise.all([
    get(at(name, "explain"), query),
    get(at(name, "vertices"), { id: [x, y] }),
  ]);
  const named = (id) => vertexText(ends.items.find((vertex) => vertex.id === id) ?? { id });
  const verdict = h(
    "h2.verdict",
    {},
    h("span.chip.marked", {}, named(found.x)),
    " and ",
    h("span.chip.marked", {}, named(found.y)),
    found.fused ? " fuse" : " do not fuse",
    found.edgeSize !== null && ` at edge size ${found.edgeSize}`,
  );
  const layer = (size) => h("a.chip", { href: href({ ...route, edgeSize: size }) }, `Edge size ${size}`);
  const actions = [
    h("a.button.quiet", { href: href({ view: "vertices", name, x, y, xType, yType }) }, "Pick others"),
    action("quiet", "Download", () => download(at(name, "explain"), query, "proof.json")),
    cypherButton(() => ends.cypher),
  ];
  return card(
    "Proof",
    actions,
    verdict,
    evidence(found),
    found.otherEdgeSizes &&
      h(
        "div.chips",
        {},
        h("span.muted", {}, "Other layers that hold both:"),
        found.otherEdgeSizes.map(layer),
      ),
  );
}

function evidence(found) {
  if (found.reason) return h("p", {}, found.reason);
  if (found.steps) return folds(found);
  return found.fused ? combination(found) : signal(found);
}

function folds({ steps }) {
  const equal = ([one, other]) => [h("bdi", {}, idText(one)), " ≡ ", h("bdi", {}, idText(other))];
  const step = ({ vertices, edges, members, given }) =>
    h(
      "li",
      {},
      h(
        "p",
        {},
        h("strong", {}, equal(vertices)),
        given.length > 0 &&
          h(
            "span.muted",
            {},
            given.map((pair, at) => [at ? ", " : ", given ", equal(pair)]),
          ),
      ),
      edges.map((id, at) =>
        h(
          "div.chips",
          {},
          h("span.muted", {}, "Hyperedge ", h("bdi", {}, idText(id))),
          chips(members[at], [vertices[at]]),
        ),
      ),
    );
  return [
    h(
      "p",
      {},
      `Two hyperedges that differ in just one vertex fold, and those two vertices fuse. This takes ${counted(steps.length, "fold")}:`,
    ),
    h("ol.steps", {}, steps.slice(0, MOST_ROWS).map(step)),
    leftOut(steps),
  ];
}

function combination({ x, y, multiple, edges }) {
  const difference = [h("bdi", {}, idText(x)), " − ", h("bdi", {}, idText(y))];
  const total = h("strong", {}, multiple === "1" ? difference : [exact(multiple), " × (", difference, ")"]);
  const columns = [
    ["Weight", ({ weight }) => exact(weight), "number.tight"],
    ["Hyperedge", ({ id }) => h("bdi", {}, idText(id))],
    ["Members", ({ members }) => h("div.chips", {}, chips(members, [x, y]))],
  ];
  return [
    h(
      "p",
      {},
      `With these weights, ${counted(edges.length, "hyperedge")} add up to `,
      total,
      ", so no signal can tell the two apart.",
    ),
    table(columns, edges.slice(0, MOST_ROWS)),
    leftOut(edges),
  ];
}

function signal({ x, y, signal, integerSignal }) {
  const rowsOf = (values = {}, asId) =>
    Object.entries(values).map(([text, value]) => ({ id: asId(text), value }));
  const rows = [...rowsOf(signal, String), ...rowsOf(integerSignal, BigInt)];
  const keyOf = integerSignal ? idKey : String; // JSON's keys are text, so integers stand apart only if they must
  const ends = [x, y].map((id) => ({
    id,
    value: rows.find((row) => keyOf(row.id) === keyOf(id))?.value ?? "0",
  }));
  const all = [...ends, ...rows.filter((row) => !ends.some(({ id }) => keyOf(id) === keyOf(row.id)))];
  const columns = [
    ["Value", ({ value }) => exact(value), "number.tight"],
    ["Vertex", ({ id }) => chips([id], [x, y])],
  ];
  return [
    h(
      "p",
      {},
      "They differ in this signal, which gives all hyperedges of their component the same total. It is 0 on any other vertex.",
    ),
    table(columns, all.slice(0, MOST_ROWS)),
    leftOut(all),
  ];
}

function chips(ids, marked) {
  const isMarked = (id) => marked.some((each) => idKey(each) === idKey(id));
  return ids.map((id) => h(isMarked(id) ? "span.chip.marked" : "span.chip", {}, h("bdi", {}, idText(id))));
}

/** An integer that came as text, since it can have thousands of digits. */
function exact(decimal) {
  const digits = decimal.replace("-", "").length;
  const text =
    digits > MOST_DIGITS ? `${decimal.slice(0, 6)}…${decimal.slice(-4)} (${number(digits)} digits)` : decimal;
  return text.replace("-", "−");
}

function leftOut({ length }) {
  return (
    length > MOST_ROWS && h("p.muted", {}, `The download has these and ${number(length - MOST_ROWS)} more.`)
  );
}
