// A frame's classes, and the members of the one that is picked.

import { at } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, idType, label } from "../format.js";
import { pager } from "../pager.js";
import { href } from "../route.js";
import { card, empty, note, vertexText } from "../widgets.js";

const CLASSES_A_PAGE = 8;
const MEMBERS_A_PAGE = 60;

export function classList(name, frame, colours, picked, onPick) {
  const row = ({ key, size, sample }) =>
    h(
      "button.class-row",
      {
        id: `class-${key}`,
        type: "button",
        "aria-pressed": String(key === picked()),
        onclick: () => onPick(key === picked() ? null : key),
      },
      swatch(colours.get(key)),
      h(
        "span.names",
        {},
        sample.map((vertex, at) => [at > 0 && ", ", h("bdi", {}, label(vertex))]),
        size > sample.length && ", …",
      ),
      h("span.muted", {}, counted(size, "vertex")),
    );
  return pager({
    id: "classes",
    path: at(name, "classes"),
    query: () => ({ frame }),
    limit: CLASSES_A_PAGE,
    render: (classes) => h("div", {}, classes.map(row)),
    none: () => "There are no classes.",
  });
}

const swatch = (background) =>
  background
    ? h("span.swatch", { style: { background } })
    : h("span.swatch.hollow", { title: "Not in the part that is drawn" });

export function memberList(name) {
  const element = h("div", { style: { display: "grid" }, "aria-live": "polite" });
  const chip = (vertex) =>
    h(
      "a.chip",
      { href: href({ view: "vertices", name, search: vertex.id, x: vertex.id, xType: idType(vertex.id) }) },
      vertexText(vertex),
    );
  let latest;

  async function content(key) {
    if (key === null) return [[], empty("Pick a class, in a drawing or in the list, to see its members.")];
    const list = await pager({
      id: "members",
      path: at(name, "classes", key, "members"),
      limit: MEMBERS_A_PAGE,
      render: (members) => h("div.chips", {}, members.map(chip)),
      none: () => "Its members were removed after the last recompute.",
    });
    return [list.cypher, list.element];
  }

  async function show(key) {
    latest = key;
    const shown = await content(key).catch((error) => [[], note(error.message, "bad")]);
    if (key === latest) fill(element, card("Members", ...shown));
  }

  return { element, show };
}
