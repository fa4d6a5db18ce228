// A list that the service hands over a page at a time. Its place is kept in the URL.

import { get } from "./api.js";
import { cypherButton } from "./dialogs.js";
import { fill, h } from "./dom.js";
import { number } from "./format.js";
import { current, remember } from "./route.js";
import { action, empty, note } from "./widgets.js";

/** `id` names the offset in the URL; `query` gives the filters; `render` draws items; `none` is for no items. */
export async function pager({ id, path, query = () => ({}), limit, render, none }) {
  const element = h("div.stack");
  let page;
  let latest;

  async function load(offset) {
    const call = (latest = {});
    const found = await get(path, { ...query(), offset, limit });
    if (call !== latest) return;
    if (offset && !found.items.length) return load(0); // the list has shrunk
    page = found;
    draw();
  }

  async function turn(offset) {
    remember({ [id]: offset || null });
    await load(offset).catch((error) => fill(element, note(error.message, "bad")));
  }

  function draw() {
    fill(element, page.total ? render(page.items) : empty(none()), page.total > limit && controls());
  }

  function controls() {
    const { offset, items, total } = page;
    const button = (text, to, possible) =>
      action("", text, () => turn(to), { id: `${id}-${text}`, "aria-disabled": String(!possible) });
    const place = `${number(offset + 1)}–${number(offset + items.length)} of ${number(total)}`;
    const buttons = [
      button("Previous", Math.max(offset - limit, 0), offset > 0),
      button("Next", offset + limit, offset + limit < total),
    ];
    return h("div.row.spread", {}, h("span.muted", {}, place), h("div.row", {}, buttons));
  }

  await load(Math.max(Number.parseInt(current()[id]) || 0, 0));
  return { element, draw, restart: () => turn(0), cypher: cypherButton(() => page.cypher) };
}
