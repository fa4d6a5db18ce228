// A list that the service hands over a page at a time. Its place is kept in the URL.

import { get } from "./api.js";
import { cypherButton } from "./dialogs.js";
import { fill, h } from "./dom.js";
import { number } from "./format.js";
import { part } from "./parts.js";
import { current, remember } from "./route.js";
import { action, empty, toast } from "./widgets.js";

/**
 * `id` names the offset in the URL; `query` gives the filters; `render` draws items; `none` is for no items.
 */
export async function pager({ id, path, query = () => ({}), limit, render, none }) {
  let offset = Math.max(Number.parseInt(current()[id]) || 0, 0);

  async function load() {
    const page = await get(path, { ...query(), offset, limit });
    if (!page.offset || page.items.length) return page;
    offset = 0; // the list has shrunk
    return load();
  }

  function turn(to) {
    offset = to;
    remember({ [id]: offset || null });
    return list.refresh().catch((error) => toast(error.message));
  }

  const draw = (page) => [
    page.total ? render(page.items) : empty(none()),
    page.total > limit && controls(page),
  ];

  function controls({ offset, items, total }) {
    const button = (text, to, possible) =>
      action("", text, () => turn(to), { id: `${id}-${text}`, "aria-disabled": String(!possible) });
    const place = `${number(offset + 1)}–${number(offset + items.length)} of ${number(total)}`;
    const buttons = [
      button("Previous", Math.max(offset - limit, 0), offset > 0),
      button("Next", offset + limit, offset + limit < total),
    ];
    return h("div.row.spread", {}, h("span.muted", {}, place), h("div.row", {}, buttons));
  }

  const list = await part(load, draw);
  return {
    element: list.element,
    draw: () => fill(list.element, draw(list.answer)),
    restart: () => turn(0),
    cypher: cypherButton(() => list.answer.cypher),
  };
}
