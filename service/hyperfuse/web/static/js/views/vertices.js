// Searching for vertices, and picking two to compare.

import { at } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, idKey, idText, idType, label } from "../format.js";
import { classHref, nameAndId, vertexHref } from "../links.js";
import { pager } from "../pager.js";
import { href, remember } from "../route.js";
import { action, card, table } from "../widgets.js";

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
  const tray = h("div.row", { "aria-live": "polite" });

  function setPair(ends) {
    pair = ends;
    remember(pairRoute());
    list.draw();
    drawTray();
  }

  function toggle({ id, name }) {
    const others = pair.filter((end) => keyOf(end) !== idKey(id));
    setPair(isPicked(id) ? others : [...others.slice(0, 1), { text: String(id), type: idType(id), name }]);
  }

  function drawTray() {
    const hint = ["Pick two vertices to see a proof that they fuse, or that they do not.", "Pick one more."][
      pair.length
    ];
    fill(
      tray,
      pair.map(({ text, name }) => h("span.chip.marked", {}, h("bdi", {}, name || idText(text)))),
      hint
        ? h("span.muted", {}, hint)
        : h("a.button.primary", { href: href({ view: "proof", name, ...pairRoute() }) }, "Do they fuse?"),
      pair.length > 0 && action("quiet", "Clear", () => setPair([])),
    );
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
    none: () => (search.value ? "No vertex has that in its id or its name." : "There are no vertices."),
  });
  drawTray();
  return card(["Vertices", "Vertex"], list.cypher, search, h("div.note.plain", {}, tray), list.element);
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
