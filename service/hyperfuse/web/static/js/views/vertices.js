// Searching for vertices, and picking two to compare.

import { at, get } from "../api.js";
import { h } from "../dom.js";
import { counted, idKey, idType, label } from "../format.js";
import { classHref, nameAndId, proofHref, vertexHref } from "../links.js";
import { pager } from "../pager.js";
import { part } from "../parts.js";
import { remember } from "../route.js";
import { action, card, table, toast } from "../widgets.js";

const VERTICES_A_PAGE = 15;
const TYPING_MILLIS = 200;

export async function vertices({ name }, route) {
  let pair = ["x", "y"]
    .filter((end) => end in route)
    .map((end) => ({ text: route[end], type: route[`${end}Type`] }));
  const keyOf = ({ text, type }) => `${type}:${text}`;
  const isPicked = (id) => pair.some((end) => keyOf(end) === idKey(id));
  const pairRoute = () => ({
    x: pair[0]?.text,
    xType: pair[0]?.type,
    y: pair[1]?.text,
    yType: pair[1]?.type,
  });

  function setPair(ends) {
    pair = ends;
    remember(pairRoute());
    list.draw();
    tray.refresh().catch((error) => toast(error.message));
  }

  function toggle({ id }) {
    const others = pair.filter((end) => keyOf(end) !== idKey(id));
    setPair(isPicked(id) ? others : [...others.slice(0, 1), { text: String(id), type: idType(id) }]);
  }

  /** The address holds only ids, and a name may change. */
  async function namedPair() {
    const asked = pair;
    const found = asked.length ? await get(at(name, "vertices"), { id: asked.map(({ text }) => text) }) : {};
    return asked.map((end) => found.items.find(({ id }) => idKey(id) === keyOf(end)) ?? { id: end.text });
  }

  function drawTray(ends) {
    const hints = ["Pick two vertices to see a proof that they fuse, or that they do not.", "Pick one more."];
    return [
      ends.map((end) => h("span.chip.marked", {}, h("bdi", {}, label(end)))),
      ends.length < 2
        ? h("span.muted", {}, hints[ends.length])
        : h("a.button.primary", { href: proofHref(...ends) }, "Do they fuse?"),
      ends.length > 0 && action("quiet", "Clear", () => setPair([])),
    ];
  }

  const pickButton = (vertex) =>
    h(
      "button.pick",
      {
        id: `pick-${idKey(vertex.id)}`,
        type: "button",
        "aria-pressed": String(isPicked(vertex.id)),
        "aria-label": `Pick ${label(vertex)}`,
        onclick: () => toggle(vertex),
      },
      "Pick",
    );
  const search = searchBox(route.search, () => list.restart());
  const list = await pager({
    id: "vertices",
    path: at(name, "vertices"),
    query: () => ({ search: search.value }),
    limit: VERTICES_A_PAGE,
    render: (found) =>
      table(
        [
          ["Compare", pickButton, "tight"],
          ["Vertex", (vertex) => described(vertex, found)],
          ["Fuses with", classLinks],
        ],
        found,
      ),
    none: () =>
      search.value.trim() ? "No vertex has that in its id or its name." : "There are no vertices.",
  });
  const tray = await part(namedPair, drawTray, h("div.row.note.plain", { "aria-live": "polite" }));
  return card(["Vertices", "Vertex"], list.cypher, search, tray.element, list.element);
}

function searchBox(value, onSearch) {
  let timer;
  function oninput({ target }) {
    remember({ search: target.value || null });
    clearTimeout(timer);
    timer = setTimeout(() => target.isConnected && onSearch(), TYPING_MILLIS);
  }
  return h("input", {
    id: "search",
    type: "search",
    value,
    placeholder: "Find a vertex by name or id",
    "aria-label": "Search vertices",
    autocomplete: "off",
    "data-first": true,
    oninput,
  });
}

/** Where 1 and "1" are both listed, each says which it is. */
function described(vertex, listed) {
  const hasTwin = listed.some(({ id }) => id !== vertex.id && String(id) === String(vertex.id));
  return [
    h("a", { href: vertexHref(vertex) }, nameAndId(vertex)),
    hasTwin && [" ", h("span.badge", {}, idType(vertex.id))],
  ];
}

function classLinks({ classes }) {
  const fused = classes.filter(({ size }) => size > 1);
  if (!fused.length) return h("span.muted", {}, classes.length ? "No other" : "In no frame");
  const link = ({ key, edgeSize, size }) =>
    h(
      "a.chip",
      { href: classHref(key) },
      counted(size - 1, "other"),
      edgeSize > 0 && h("small", {}, ` at size ${edgeSize}`),
    );
  return h("div.chips", {}, fused.map(link));
}
