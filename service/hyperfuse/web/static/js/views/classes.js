// The classes that fuse and the outliers, as lists, and one class with its members.

import { at, download, get } from "../api.js";
import { h } from "../dom.js";
import { explorer } from "../drawing/explorer.js";
import { around, neighbourhood } from "../drawing/neighbourhood.js";
import { counted, idKey, label, layerName, number } from "../format.js";
import { classHref, memberChip, moreLink, proofHref, to, vertexChip, whyLink } from "../links.js";
import { pager } from "../pager.js";
import { part } from "../parts.js";
import { go } from "../route.js";
import { term } from "../terms.js";
import { action, card, select } from "../widgets.js";
import { sizesCard } from "./sizes.js";

const CLASSES_A_PAGE = 12;
const MEMBERS_A_PAGE = 40;

export async function classes(info, route) {
  const options = { limit: CLASSES_A_PAGE, edgeSize: route.edgeSize };
  const [fused, outliers, sizes, filter] = await Promise.all([
    fusedCard(info, options),
    outliersCard(info, options),
    sizesCard(info, route.edgeSize),
    layerFilter(info, route),
  ]);
  return [filter, h("div.columns", {}, fused, h("div.sections", {}, outliers, sizes))];
}

/** A drop-down list of the edge sizes, if there are several. Picking one opens this view for that size. */
export async function layerFilter({ name }, { view, edgeSize }) {
  const element = h("div.row");
  function render(verdicts) {
    const choices = new Map([["", "All edge sizes"], ...verdicts]);
    if (edgeSize && !choices.has(edgeSize)) choices.set(edgeSize, `${layerName(edgeSize)}: no frames`);
    element.hidden = verdicts.length < 2 && !edgeSize;
    const list = select("edge-size", [...choices], edgeSize, () =>
      go({ name, view, edgeSize: list.value || null }),
    );
    list.ariaLabel = "Edge size";
    return list;
  }
  const choice = ({ edgeSize, verdict }) => [String(edgeSize), `${layerName(edgeSize)}: ${verdict}`];
  await part(async () => (await get(at(name, "finding"))).layers.map(choice), render, element);
  return element;
}

export const fusedCard = (info, options) =>
  classesCard(info, ["What fuses", "Class"], "fused", options, "No two vertices fuse.", whyFused);

export const outliersCard = (info, options) =>
  classesCard(
    info,
    ["What stands out", "Outlier"],
    "outliers",
    options,
    "There are no outliers.",
    (outlier) =>
      outlier.sample.length > 0 &&
      action("why", "why?", () => proveApart(info.name, outlier), {
        "aria-label": `Why? ${label(outlier.sample[0])} stands out`,
      }),
  );

async function classesCard({ name }, heading, kind, { limit, edgeSize }, none, why) {
  const path = at(name, "classes");
  const { layers } = await get(at(name, "finding"));
  const list = await pager({
    id: kind,
    path,
    query: () => ({ kind, edgeSize }),
    limit,
    render: (items) =>
      classList(items, (each) => [
        layers.length > 1 && h("span.muted", {}, `size ${each.edgeSize}`),
        why(each),
      ]),
    none: () => none,
  });
  const csv = action("quiet", "CSV", () => download(path, { kind, edgeSize, format: "csv" }));
  return card(heading, [csv, list.cypher], list.element);
}

/** A row for each class: its size, its first members, and then whatever `ending` gives for it. */
export function classList(items, ending) {
  const row = (each) =>
    h(
      "li",
      {},
      h(
        "a.count",
        { href: classHref(each.key), "aria-label": `The class of ${counted(each.size, "vertex")}` },
        number(each.size),
      ),
      h(
        "div.chips",
        {},
        each.sample.map((vertex) => vertexChip(vertex)),
        moreLink(each, each.sample.length),
      ),
      h("div.ending", {}, ending(each)),
    );
  return h("ul.classes", {}, items.map(row));
}

export const whyFused = ({ sample: [x, y], edgeSize }) => y && whyLink(x, y, edgeSize);

/**
 * Open the proof that an outlier does not fuse with the largest other class of its frame, or else of its
 * layer.
 */
async function proveApart(name, { key, frame, edgeSize, sample }) {
  for (const query of [{ frame }, { edgeSize }]) {
    const { items } = await get(at(name, "classes"), { ...query, limit: 2 });
    const other = items.find((each) => each.key !== key && each.sample.length);
    if (other) return location.assign(proofHref(sample[0], other.sample[0], edgeSize));
  }
}

export async function fusionClass({ name }, route) {
  const path = at(name, "classes", route.class ?? "none");
  const about = await part(() => get(path), describe);
  const { key, edgeSize } = about.answer;
  const partner = ({ id }) => about.answer.sample.find((other) => idKey(other.id) !== idKey(id));
  const [members, drawn] = await Promise.all([
    pager({
      id: "members",
      path: `${path}/members`,
      limit: MEMBERS_A_PAGE,
      render: (items) =>
        h(
          "div.chips",
          {},
          items.map((member) => memberChip(member, partner(member), edgeSize)),
        ),
      none: () => "Its members were removed after the last recompute.",
    }),
    explorer(name, neighbourhood(name, edgeSize, [around(name, { class: key, depth: 2 }, edgeSize)])),
  ]);
  return [card(["Members", "Class"], members.cypher, about.element, members.element), drawn.element];
}

const describe = ({ size, edgeSize, frame, key }) => [
  h(
    "p.headline",
    {},
    size > 1 ? `These ${number(size)} vertices are interchangeable.` : "This vertex fuses with no other.",
  ),
  h(
    "p.muted",
    {},
    term(edgeSize ? "Edge size" : "Sizes", layerName(edgeSize)),
    " · ",
    h("a", { href: to("frame", { frame, class: key }) }, "Open its frame"),
  ),
];
