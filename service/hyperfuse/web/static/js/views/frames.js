// The list of a hypergraph's frames.

import { at } from "../api.js";
import { h } from "../dom.js";
import { frameReduction, layerName, number } from "../format.js";
import { to } from "../links.js";
import { pager } from "../pager.js";
import { remember } from "../route.js";
import { term } from "../terms.js";
import { badge, card, select, table } from "../widgets.js";
import { layerFilter } from "./classes.js";

const FRAMES_A_PAGE = 15;
const KINDS = [
  ["", "All frames"],
  ["false", "With fusion"],
  ["true", "Stable"],
];

export async function frames(info, route) {
  const stable = select("stable", KINDS, route.stable, () => {
    remember({ stable: stable.value || null });
    list.restart();
  });
  stable.ariaLabel = "Kind of frame";
  const [sizes, list] = await Promise.all([
    layerFilter(info, route),
    pager({
      id: "frames",
      path: at(info.name, "frames"),
      query: () => ({ edgeSize: route.edgeSize, stable: stable.value || null }),
      limit: FRAMES_A_PAGE,
      render: framesTable,
      none: () => (route.edgeSize || stable.value ? "No frame matches." : "There is nothing to frame."),
    }),
  ]);
  return card(["Frames", "Frame"], [sizes, stable, list.cypher], list.element);
}

function framesTable(items) {
  const link = ({ key, edgeSize }) => h("a", { href: to("frame", { frame: key }) }, layerName(edgeSize));
  const kind = (frame) => badge(frame.error ? "failed" : frame.stable ? "stable" : "fused");
  return table(
    [
      ["Frame", link, "tight"],
      [term("Stable", "Kind"), kind, "wide"],
      ["Vertices", (frame) => number(frame.vertexCount), "number"],
      [term("Class", "Classes"), (frame) => number(frame.classCount), "number"],
      [term("Reduction"), frameReduction, "number.wide"],
      [term("Rank"), (frame) => number(frame.rank), "number.wide"],
      [term("Signal dimension"), (frame) => number(frame.signalDimension), "number.wide"],
    ],
    items,
  );
}
