// What stands above every view of one hypergraph: its name, how fresh it is, its actions and its tabs.

import { canWrite } from "../about.js";
import { at, get } from "../api.js";
import { openDelete, openExport, openSettings } from "../dialogs.js";
import { h } from "../dom.js";
import { lagText, stateBadge } from "../freshness.js";
import { notices } from "../notices.js";
import { part } from "../parts.js";
import { progress } from "../progress.js";
import { recompute } from "../recompute.js";
import { embedded, hasWandered, href } from "../route.js";
import { term } from "../terms.js";
import { action, note, when } from "../widgets.js";
import { working } from "./failure.js";

// Each tab's title, and the views that belong to it. It opens the first.
const TABS = [
  ["Findings", undefined],
  ["Classes", "classes", "class"],
  ["Vertices", "vertices", "vertex", "edge", "proof"],
  ["Frames", "frames", "frame"],
  ["Changes", "changes"],
];

export async function heading(info, route) {
  const { name } = info;
  const status = await part(() => get(at(name)), statusLine, h("div.status"));
  const actions = [
    canWrite() && action("", "Recompute", () => recompute(name)),
    canWrite() && action("", "Settings", () => openSettings(name)),
    action("", "Export", () => openExport(info)),
    canWrite() && action("danger", "Delete", () => openDelete(info)),
  ];
  const tab = ([text, ...views]) =>
    h(
      "a",
      { href: href({ name, view: views[0] }), "aria-current": views.includes(route.view) && "page" },
      text,
    );
  return h(
    "div.heading",
    {},
    h(
      "div.row.spread",
      {},
      h("h1", {}, h("bdi", {}, name)),
      embedded
        ? hasWandered() && action("quiet", "← Back", () => history.back())
        : h("div.row.actions", {}, actions),
    ),
    status.element,
    info.query && h("details", {}, h("summary", {}, "Its rows come from a query"), h("pre", {}, info.query)),
    notices(name),
    !embedded && h("nav.tabs", { "aria-label": "Views" }, TABS.map(tab)),
  );
}

function statusLine(info) {
  const { name, state, error, computedAt, attachment } = info;
  const pattern = attachment && [attachment.vertexLabel, attachment.relationship, attachment.edgeLabel];
  return [
    h(
      "div.row.muted",
      {},
      stateBadge(info),
      state === "updating" && computedAt ? progress(name) : h("span", {}, computed(info)),
      term("Following", lagText(info)),
      pattern && h("span", {}, `Attached to ${pattern.map((names) => [names].flat().join("|")).join(" – ")}`),
    ),
    error && note(error, "bad"),
  ];
}

export const computed = ({ computedAt }) =>
  computedAt ? ["Computed ", when(computedAt)] : "Not computed yet";

/** In place of any view, until the first frames are written. */
export async function firstRun({ name }) {
  const hasFailed = async () => (await get(at(name))).state === "failed";
  return (await part(hasFailed, (failed) => !failed && working(name))).element;
}
