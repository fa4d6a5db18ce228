// One hypergraph: its totals, its frames, its class sizes and its runs.

import { at, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { h } from "../dom.js";
import { counted, duration, number, percent } from "../format.js";
import { pager } from "../pager.js";
import { href, remember } from "../route.js";
import { badge, card, empty, figures, select, table, when } from "../widgets.js";
import { REDUCTION } from "./home.js";
import { sizeChart } from "./sizes.js";

const FRAMES_A_PAGE = 10;
const RUNS_SHOWN = 5;

export async function overview(info, route) {
  const [frames, sizes, runs] = await Promise.all([framesCard(info, route), sizesCard(info), runsCard(info)]);
  const totals = figures(
    ["Vertices", number(info.vertexCount)],
    ["Hyperedges", number(info.edgeCount)],
    ["Frames", number(info.frameCount)],
    ["Classes", number(info.classCount)],
    ["Frame edges", number(info.frameEdgeCount)],
    ["Reduction", percent(info.reduction), REDUCTION],
  );
  const unframed = `Not framed: ${counted(info.unframedEdgeCount, "hyperedge")} with fewer than ${info.minSize} members.`;
  return [
    h(
      "section.card.stack",
      { "aria-label": "Totals" },
      totals,
      info.unframedEdgeCount > 0 && h("p.muted", {}, unframed),
    ),
    frames,
    h("div.halves", {}, sizes, runs),
  ];
}

async function framesCard({ name, state }, route) {
  function refilter() {
    remember({ edgeSize: size.value || null, stable: stable.value || null });
    if (size.validity.valid) list.restart();
  }
  const size = h("input.filter", {
    id: "edge-size",
    type: "number",
    min: 2,
    value: route.edgeSize,
    placeholder: "Edge size",
    "aria-label": "Edge size",
    oninput: refilter,
  });
  const stable = select(
    "stable",
    [
      ["", "All frames"],
      ["false", "With fusion"],
      ["true", "Stable"],
    ],
    route.stable,
    refilter,
  );
  stable.ariaLabel = "Kind of frame";
  const list = await pager({
    id: "frames",
    path: at(name, "frames"),
    query: () => ({ edgeSize: (size.validity.valid && size.value) || null, stable: stable.value || null }),
    limit: FRAMES_A_PAGE,
    render: (frames) => framesTable(name, frames),
    none() {
      if (size.value || stable.value) return "No frame matches.";
      return state === "updating"
        ? "The frames appear here once they are computed."
        : "There is nothing to frame.";
    },
  });
  return card("Frames", [size, stable, list.cypher], list.element);
}

function framesTable(name, frames) {
  const link = ({ key, edgeSize }) =>
    h("a", { id: `open-${key}`, href: href({ view: "frame", name, frame: key }) }, `Edge size ${edgeSize}`);
  const kind = (frame) => badge(frame.error ? "failed" : frame.stable ? "stable" : "fused");
  return table(
    [
      ["Frame", link, "tight"],
      ["Kind", kind, "wide"],
      ["Vertices", (frame) => number(frame.vertexCount), "number"],
      ["Classes", (frame) => number(frame.classCount), "number"],
      ["Hyperedges", (frame) => number(frame.edgeCount), "number.wide"],
      ["Frame edges", (frame) => number(frame.frameEdgeCount), "number.wide"],
      ["Signal dimension", (frame) => number(frame.signalDimension), "number.wide"],
      ["Reduction", (frame) => percent(frame.reduction), "number"],
    ],
    frames,
  );
}

async function sizesCard({ name }) {
  const { items, cypher } = await get(at(name, "class-sizes"));
  return card(
    "Class sizes",
    cypherButton(() => cypher),
    items.length ? sizeChart(items) : empty("There are no classes."),
  );
}

async function runsCard({ name }) {
  const { items } = await get(at(name, "runs"), { limit: RUNS_SHOWN });
  const columns = [
    ["Started", (run) => when(run.startedAt), "tight"],
    ["Result", (run) => h("span", { title: run.error }, badge(run.state))],
    ["Computed", (run) => number(run.framesComputed), "number.wide"],
    ["Writes", (run) => number(run.writes), "number.wide"],
    ["Time", (run) => duration(run.readMillis + run.computeMillis + run.writeMillis), "number"],
  ];
  return card("Recent runs", [], items.length ? table(columns, items) : empty("No run has finished yet."));
}
