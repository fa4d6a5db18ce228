// The answers, first: what fuses, what stands out, the verdict for each edge size, and what changed.

import { canWrite } from "../about.js";
import { at, get } from "../api.js";
import { cypherButton } from "../dialogs.js";
import { h } from "../dom.js";
import { layerName, number, reduction } from "../format.js";
import { to } from "../links.js";
import { applyText, inWords, suggestions } from "../options.js";
import { part } from "../parts.js";
import { recompute } from "../recompute.js";
import { help, term } from "../terms.js";
import { action, advice, card, empty, figures, table } from "../widgets.js";
import { changesCard } from "./changes.js";
import { fusedCard, outliersCard } from "./classes.js";

const CLASSES_SHOWN = 7;
const CHANGES_SHOWN = 3;

export async function findings(info) {
  const { name } = info;
  const load = () => get(at(name, "finding"));
  const withRank = async () => Promise.all([load(), get(at(name)).then(({ rank }) => rank)]);
  const [opening, fused, outliers, layers, changes] = await Promise.all([
    part(
      withRank,
      ([finding, rank]) => summary(name, finding, rank),
      h("section.card.finding", { "aria-label": "Finding" }),
    ),
    fusedCard(info, { limit: CLASSES_SHOWN }),
    outliersCard(info, { limit: CLASSES_SHOWN }),
    part(load, ({ layers }) => (layers.length ? layersTable(layers) : empty("Nothing was framed."))),
    changesCard(info, CHANGES_SHOWN),
  ]);
  const actions = [sizesSwitch(info), cypherButton(() => layers.answer.cypher)];
  return [
    opening.element,
    h("div.columns", {}, fused, h("div.sections", {}, outliers, changes)),
    card(["By edge size", "Edge size"], actions, layers.element),
  ];
}

function summary(name, finding, rank) {
  const step = ({ text, options }) => {
    const apply = (settings) => action("small", applyText(settings), () => recompute(name, settings));
    return advice(inWords({ text, options }), canWrite() && suggestions(options).map(apply), "plain");
  };
  const share = (classes, count, words) =>
    h("span", {}, h(`span.swatch.${classes}`), h("strong", {}, number(count)), " ", words);
  return [
    h(
      "div.stack",
      {},
      h("h2.headline", {}, finding.headline),
      h("p.lead", {}, finding.meaning),
      finding.advice.map(step),
    ),
    h(
      "div.stack",
      {},
      h(
        "p",
        {},
        h("strong", {}, number(finding.vertexCount)),
        " ",
        term("Vertex", finding.vertexCount === 1 ? "vertex" : "vertices"),
      ),
      vertexBar(finding),
      h(
        "div.row.legend",
        {},
        share("fused", finding.fusedVertexCount, term("Fusion", "fused")),
        share("alone", finding.aloneVertexCount, term("Class", "alone")),
        finding.unframedVertexCount > 0 &&
          share("unframed", finding.unframedVertexCount, term("Not framed", "in no frame")),
      ),
      figures([term("Reduction"), finding.reduction], [term("Rank"), number(rank)]),
      finding.edgeSum.includes("+") && h("p.muted.fine", {}, finding.edgeSum),
    ),
  ];
}

/** All vertices as one bar: those that fuse, those that are alone, and those in no frame. */
export function vertexBar({ fusedVertexCount, aloneVertexCount, unframedVertexCount = 0, vertexSum }) {
  const shares = Object.entries({
    fused: fusedVertexCount,
    alone: aloneVertexCount,
    unframed: unframedVertexCount,
  });
  return h(
    "div.shares",
    vertexSum ? { role: "img", "aria-label": vertexSum } : {},
    shares.map(([kind, count]) => count > 0 && h(`span.${kind}`, { style: { flexGrow: count } })),
  );
}

function layersTable(layers) {
  const link = (view, { edgeSize }, text) => h("a", { href: to(view, { edgeSize: edgeSize || null }) }, text);
  const count = (key) => (layer) => (layer[key] ? link("classes", layer, number(layer[key])) : "0");
  return table(
    [
      ["Layer", (layer) => link("frames", layer, layerName(layer.edgeSize)), "tight"],
      ["Verdict", ({ outcome, verdict }) => h(`span.badge.${outcome}`, {}, verdict), "tight"],
      ["", vertexBar, "wide.roomy"],
      ["Fused", (layer) => `${number(layer.fusedVertexCount)} of ${number(layer.vertexCount)}`, "number"],
      [term("Class", "Classes"), count("fusedClassCount"), "number.wide"],
      [term("Outlier", "Outliers"), count("outlierCount"), "number.wide"],
      [term("Frame", "Frames"), (layer) => number(layer.frameCount), "number.wide"],
      [term("Reduction"), (layer) => reduction(layer.edgeCount, layer.frameEdgeCount), "number.wide"],
    ],
    layers,
  );
}

function sizesSwitch({ name, sizes }) {
  if (!canWrite()) return term("Sizes", `Sizes ${sizes}`);
  const choice = (value) =>
    action("", `Sizes ${value}`, () => value === sizes || recompute(name, { sizes: value }), {
      "aria-pressed": String(value === sizes),
    });
  return h(
    "div.titled",
    {},
    h("div.switch", { role: "group", "aria-label": "Edge sizes" }, ["apart", "together"].map(choice)),
    help("Sizes"),
  );
}
