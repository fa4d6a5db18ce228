// What stands above every view of one hypergraph: its name, how fresh it is, its actions and its tabs.

import { canWrite } from "../about.js";
import { at, get } from "../api.js";
import { openDelete, openExport, openSettings } from "../dialogs.js";
import { h } from "../dom.js";
import { duration } from "../format.js";
import { part } from "../parts.js";
import { progress } from "../progress.js";
import { recompute } from "../recompute.js";
import { embedded, hasWandered, href } from "../route.js";
import { term } from "../terms.js";
import { action, badge, note, when } from "../widgets.js";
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
      badge(state),
      state === "updating" && computedAt ? progress(name) : h("span", {}, computed(info)),
      term("Following", following(info)),
      pattern && h("span", {}, `Attached to ${pattern.map((names) => [names].flat().join("|")).join(" – ")}`),
    ),
    error && note(error, "bad"),
  ];
}

export const computed = ({ computedAt }) =>
  computedAt ? ["Computed ", when(computedAt)] : "Not computed yet";

/** How edits are noticed, and how long that may take. */
export function following({ followedBy, staleSeconds }) {
  if (!followedBy) return "Edits are not followed";
  const way = followedBy === "journal" ? "Followed by the journal" : "Followed by polling";
  return staleSeconds === null
    ? way
    : `${way}, edits seen within ${duration(Math.round(1000 * staleSeconds))}`;
}

/** In place of any view, until the first frames are written. */
export async function firstRun({ name }) {
  const hasFailed = async () => (await get(at(name))).state === "failed";
  return (await part(hasFailed, (failed) => !failed && working(name))).element;
}
