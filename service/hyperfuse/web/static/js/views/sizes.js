// The distribution of class sizes, as bars.

import { at, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { h } from "../dom.js";
import { counted, number } from "../format.js";
import { part } from "../parts.js";
import { card, empty } from "../widgets.js";

const MOST_BARS = 8;
const WIDEST_LINEAR_RANGE = 100;

export async function sizesCard({ name }, edgeSize) {
  const chart = await part(
    () => get(at(name, "class-sizes"), { edgeSize }),
    ({ items }) => (items.length ? sizeChart(items) : empty("There are no classes.")),
  );
  return card(
    "Class sizes",
    cypherButton(() => chart.answer.cypher),
    chart.element,
  );
}

/** From [{size, count}], in order of size. */
function sizeChart(sizes) {
  const bars =
    sizes.length > MOST_BARS
      ? binned(sizes)
      : sizes.map(({ size, count }) => ({ sizes: counted(size, "vertex"), count }));
  const most = Math.max(...bars.map(({ count }) => count));
  const scale = most > WIDEST_LINEAR_RANGE ? Math.log1p : Number;
  const bar = ({ sizes, count }) =>
    h(
      "div",
      { role: "listitem" },
      h("span.size.muted", {}, sizes),
      h("span.bar", { style: { width: `${(100 * scale(count)) / scale(most)}%` } }),
      h("span.count", {}, counted(count, "class")),
    );
  return [
    h("div.bars", { role: "list" }, bars.map(bar)),
    scale === Math.log1p && h("p.muted", {}, "The scale is logarithmic."),
  ];
}

/** 1, 2, up to 4, up to 16, up to 64 and so on, each named by the sizes that occur in it. */
function binned(sizes) {
  const bins = Map.groupBy(sizes, ({ size }) => (size <= 2 ? -size : Math.ceil(Math.log2(size) / 2)));
  return [...bins.values()].map((bin) => ({
    sizes: (bin.length > 1 ? `${number(bin[0].size)}–` : "") + counted(bin.at(-1).size, "vertex"),
    count: bin.reduce((sum, { count }) => sum + count, 0),
  }));
}
