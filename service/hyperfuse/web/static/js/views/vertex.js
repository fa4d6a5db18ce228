// One vertex: what it fuses with, its neighbourhood, its hyperedges and its attributes.

import { canWrite } from "../about.js";
import { at, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { fill, h } from "../dom.js";
import { explorer } from "../drawing/explorer.js";
import { around, neighbourhood, vertexQuery } from "../drawing/neighbourhood.js";
import { idKey, idType, label, layerName, naming, number } from "../format.js";
import { classHref, edgeLink, memberChip, moreLink, subject, to, vertexChip, vertexChips } from "../links.js";
import { part } from "../parts.js";
import { recompute } from "../recompute.js";
import { action, card, empty, select, table, toast } from "../widgets.js";
import { attributeList } from "./attributes.js";

const MOST_LISTED = 10;
const MOST_MEMBERS = 8;

export async function vertex({ name }, route) {
  const load = () =>
    get(at(name, "vertex"), { id: route.id ?? "", idType: route.idType, limit: MOST_LISTED });
  const [fusion, attributes] = [h("div.stack"), h("div")];
  const details = await part(load, (found) => {
    fill(fusion, fusesWith(found));
    fill(attributes, attributeList(found.attributes, nameButton(name, found)));
    return lists(found);
  });
  const found = details.answer;
  const compare = h(
    "a.button.quiet",
    { href: to("vertices", { x: found.id, xType: idType(found.id) }) },
    "Compare with…",
  );
  return [
    h(
      "div.halves",
      {},
      card(["Vertex", "Vertex"], [compare, cypherButton(() => details.answer.classesCypher)], fusion),
      card("Attributes", [], attributes),
    ),
    await drawing(name, found),
    details.element,
  ];
}

function fusesWith(found) {
  const [fused, alone] = [true, false].map((fuses) => found.classes.filter(({ size }) => size > 1 === fuses));
  const row = (each) => {
    const others = each.sample.filter(({ id }) => idKey(id) !== idKey(found.id));
    return h(
      "li",
      {},
      h("a", { href: classHref(each.key) }, layerName(each.edgeSize)),
      h(
        "div.chips",
        {},
        others.map((other) => memberChip(other, found, each.edgeSize)),
        moreLink(each, others.length + 1),
      ),
    );
  };
  const sizes = alone.map(({ edgeSize }) => edgeSize).join(", ");
  const verdict = fused.length
    ? "is interchangeable with:"
    : alone.length
      ? "fuses with no other vertex."
      : "is in no frame.";
  return [
    h("p.headline.verdict", {}, subject(found), " ", verdict),
    fused.length > 0 && h("ul.classes.by-layer", {}, fused.map(row)),
    fused.length > 0 &&
      sizes &&
      h("p.muted", {}, `It is alone in its class at edge ${alone.length > 1 ? "sizes" : "size"} ${sizes}.`),
  ];
}

/**
 * It starts in the layer where the vertex fuses with the most others, and shows those too if they are few.
 */
async function drawing(name, found) {
  const best = found.classes.toSorted((one, other) => other.size - one.size).find(({ size }) => size > 1);
  function inLayer(edgeSize) {
    const own = found.classes.find((each) => each.edgeSize === edgeSize);
    const sources = [around(name, { ...vertexQuery(found), depth: 2 }, edgeSize)];
    if (own?.size > 1 && own.size <= MOST_MEMBERS)
      sources.push(around(name, { class: own.key }, edgeSize, 0.5));
    return neighbourhood(name, edgeSize, sources);
  }
  const drawn = await explorer(name, inLayer(best?.edgeSize), { centre: { vertex: found } });
  const layers = found.classes
    .filter(({ edgeSize }) => edgeSize)
    .map(({ edgeSize }) => [edgeSize, layerName(edgeSize)]);
  const layer = select("layer", [["", "All edge sizes"], ...layers], best?.edgeSize, () =>
    drawn.start(inLayer(Number(layer.value) || undefined)).catch((error) => toast(error.message)),
  );
  layer.ariaLabel = "Edge size to draw";
  if (layers.length) drawn.controls.append(layer);
  return drawn.element;
}

/** For each attribute that could name the vertices, a button that makes it do so. */
const nameButton = (name, found) => (key, value) =>
  canWrite() &&
  typeof value === "string" &&
  value !== label(found) &&
  action("why", "use as name", () => recompute(name, { nameProperty: key }), {
    "aria-label": `Use ${key} as the name`,
  });

function lists({ id, edges, edgeCount, names, neighbours, cypher }) {
  const named = naming(names);
  const isThis = (member) => idKey(member.id) === idKey(id);
  const edgeColumns = [
    ["Hyperedge", edgeLink],
    ["Members", ({ members }) => vertexChips(members.map(named), MOST_MEMBERS, isThis)],
  ];
  const neighbourColumns = [
    ["Vertex", (neighbour) => vertexChip(neighbour)],
    ["Hyperedges shared", ({ shared }) => number(shared), "number"],
  ];

  const count = edgeCount > edges.length ? `${edges.length} of ${number(edgeCount)}` : number(edgeCount);
  return h(
    "div.halves",
    {},
    card(
      "Hyperedges",
      h("span.muted", {}, count),
      edges.length ? table(edgeColumns, edges) : empty("It is in none."),
    ),
    card(
      "Closest neighbours",
      cypherButton(() => cypher),
      neighbours.length ? table(neighbourColumns, neighbours) : empty("It has none."),
    ),
  );
}
