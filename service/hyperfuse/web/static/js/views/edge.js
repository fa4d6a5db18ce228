// One hyperedge: its members and their classes, its neighbourhood and its attributes.

import { at, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { fill, h } from "../dom.js";
import { explorer } from "../drawing/explorer.js";
import { around, neighbourhood } from "../drawing/neighbourhood.js";
import { counted, idKey, idType } from "../format.js";
import { classHref, edgeLink, subject, vertexChip } from "../links.js";
import { part } from "../parts.js";
import { term } from "../terms.js";
import { card, empty, table } from "../widgets.js";
import { attributeList } from "./attributes.js";

const MOST_LISTED = 10;

export async function edge({ name }, route) {
  const load = () => get(at(name, "edge"), { id: route.id ?? "", idType: route.idType, limit: MOST_LISTED });
  const [opening, attributes] = [h("div.stack"), h("div")];
  const details = await part(load, (found) => {
    fill(opening, describe(found), memberTable(found));
    fill(attributes, attributeList(found.attributes));
    return neighbourChips(found);
  });
  const { id, vertices } = details.answer;
  const edgeSize = vertices[0]?.classes[0]?.edgeSize;
  const start = neighbourhood(name, edgeSize, [
    around(name, { edge: id, idType: idType(id), depth: 2 }, edgeSize),
  ]);
  const drawn = await explorer(name, start, { centre: { edge: { id } } });
  return [
    h(
      "div.halves",
      {},
      card(
        ["Hyperedge", "Hyperedge"],
        cypherButton(() => details.answer.verticesCypher),
        opening,
      ),
      h(
        "div.sections",
        {},
        card("Attributes", [], attributes),
        card(
          "Closest neighbours",
          cypherButton(() => details.answer.cypher),
          details.element,
        ),
      ),
    ),
    drawn.element,
  ];
}

function describe(found) {
  const { members, weight } = found;
  const frameEdge = term("Frame edge", "frame edge");
  const framed =
    weight > 1
      ? ["After fusion it equals ", counted(weight - 1, "other"), ": together they are one ", frameEdge, "."]
      : ["It is a ", frameEdge, " by itself."];
  return [
    h("p.headline.verdict", {}, subject(found), ` has ${counted(members.length, "member")}.`),
    h("p.muted", {}, weight ? framed : ["It is ", term("Not framed", "not framed"), "."]),
  ];
}

function memberTable({ members, vertices }) {
  const copies = Map.groupBy(members, idKey);
  const times = ({ id }) => copies.get(idKey(id))?.length > 1 && ` ×${copies.get(idKey(id)).length}`;
  const itsClass = ({ classes: [own] }) =>
    own
      ? h(
          "a",
          { href: classHref(own.key) },
          own.size > 1 ? `Fuses with ${counted(own.size - 1, "other")}` : "Alone",
        )
      : "–";
  const memberColumns = [
    ["Vertex", (member) => [vertexChip(member), times(member)]],
    [term("Class"), itsClass],
  ];
  return vertices.length > 0 && table(memberColumns, vertices);
}

function neighbourChips({ neighbours }) {
  const chip = (other) =>
    h("span.chip", {}, edgeLink(other), h("small", {}, ` shares ${counted(other.shared, "vertex")}`));
  return neighbours.length ? h("div.chips", {}, neighbours.map(chip)) : empty("It has none.");
}
