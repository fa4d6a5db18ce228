// Searching for vertices, and picking two to compare.

import { at } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, idKey, idText, idType } from "../format.js";
import { pager } from "../pager.js";
import { href, remember } from "../route.js";
import { action, card, table, vertexText } from "../widgets.js";

const VERTICES_A_PAGE = 15;
const MOST_CLASSES = 4;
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

  function toggle(id) {
    const others = pair.filter((end) => keyOf(end) !== idKey(id));
    setPair(isPicked(id) ? others : [...others.slice(0, 1), { text: String(id), type: idType(id) }]);
  }

  function drawTray() {
    const hint = ["Pick two vertices to see a proof that they fuse, or that they do not.", "Pick one more."][
      pair.length
    ];
    fill(
      tray,
      pair.map(({ text }) => h("span.chip.marked", {}, h("bdi", {}, idText(text)))),
      hint
        ? h("span.muted", {}, hint)
        : h("a.button.primary", { href: href({ view: "proof", name, ...pairRoute() }) }, "Do they fuse?"),
      pair.length > 0 && action("quiet", "Clear", () => setPair([])),
    );
  }

  const pickButton = ({ id }) =>
    h(
      "button.pick",
      {
        id: `pick-${idKey(id)}`,
        type: "button",
        "aria-pressed": String(isPicked(id)),
        "aria-label": `Pick ${idText(id)}`,
        onclick: () => toggle(id),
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
          ["Classes", (vertex) => classLinks(name, vertex)],
        ],
        found,
      ),
    none: () => (search.value ? "No vertex has that in its id or its name." : "There are no vertices."),
  });
  drawTray();
  return card("Vertices", list.cypher, search, h("div.note.plain", {}, tray), list.element);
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
    placeholder: "Search ids and names",
    "aria-label": "Search vertices",
    autocomplete: "off",
    "data-first": true,
    oninput,
  });
}

/** Where 1 and "1" are both listed, each says which it is. */
function described(vertex, listed) {
  const hasTwin = listed.some(({ id }) => id !== vertex.id && String(id) === String(vertex.id));
  return [vertexText(vertex), hasTwin && [" ", h("span.badge", {}, idType(vertex.id))]];
}

function classLinks(name, { classes }) {
  if (!classes.length) return h("span.muted", {}, "In no frame");
  const link = ({ key, frame, edgeSize, size }) =>
    h(
      "a.chip",
      { href: href({ view: "frame", name, frame, class: key }) },
      `Edge size ${edgeSize} `,
      h("small", {}, size > 1 ? `with ${counted(size - 1, "other")}` : "alone"),
    );
  const [first, rest] = [classes.slice(0, MOST_CLASSES), classes.slice(MOST_CLASSES)];
  const more = action("quiet", `${rest.length} more`, () => more.replaceWith(...rest.map(link)));
  return h("div.chips", {}, first.map(link), rest.length > 0 && more);
}
