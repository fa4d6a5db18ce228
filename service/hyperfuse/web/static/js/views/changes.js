// The timeline of what edits did to the classes, and the runs that found it.

import { at, get } from "../api.js";
import { h } from "../dom.js";
import { counted, duration, moment, naming, number } from "../format.js";
import { classHref, to, vertexChip, whyLink } from "../links.js";
import { part } from "../parts.js";
import { term } from "../terms.js";
import { action, badge, card, empty, table, when } from "../widgets.js";

const CHANGES_A_STEP = 25;
const RUNS_SHOWN = 10;
const MOST_PARTS = 4;
const MOST_NAMED = 3; // vertices of one part
const MOST_RUNS = 1000;

export async function changes(info) {
  let limit = CHANGES_A_STEP;
  const older = action("", "Show older", () => {
    limit += CHANGES_A_STEP;
    return list.refresh();
  });
  const [list, runs] = await Promise.all([
    part(
      () => newest(info.name, limit),
      (found) => [timeline(found), found.hasOlder && h("div.row", {}, older)],
    ),
    part(() => get(at(info.name, "runs"), { limit: RUNS_SHOWN }), runsTable),
  ]);
  list.element.ariaLive = "polite";
  return h(
    "div.columns",
    {},
    card(["Timeline", "Change"], [], list.element),
    card("Recent runs", [], runs.element),
  );
}

export async function changesCard({ name }, limit) {
  const list = await part(() => newest(name, limit), timeline);
  return card(
    ["What changed", "Change"],
    h("a.button.quiet", { href: to("changes") }, "Timeline"),
    list.element,
  );
}

/** The newest changes, by run. `leftOut` counts a run's other changes, of which it records only the largest. */
async function newest(name, limit) {
  const found = await get(at(name, "changes"), { limit: limit + 1 });
  const recorded = found.length ? (await get(at(name, "runs"), { limit: MOST_RUNS })).items : [];
  const runs = [...Map.groupBy(found.slice(0, limit), (change) => change.at)].map(([startedAt, shown]) => {
    const count = recorded.find((run) => run.startedAt === startedAt)?.changeCount ?? 0;
    return { shown, leftOut: count - shown.length };
  });
  return { runs, hasOlder: found.length > limit };
}

function timeline({ runs }) {
  if (!runs.length) return empty("No class has changed yet. Edits show here as they happen.");
  const entry = (change) =>
    h(
      `li.${change.kind}`,
      {},
      h(
        "p.muted",
        {},
        h("time", { datetime: change.at }, moment(change.at)),
        " · ",
        when(change.at),
        change.edgeSize > 0 && ` · edge size ${change.edgeSize}`,
      ),
      h("p.sentence", {}, changeSentence(change)),
    );
  const entries = ({ shown, leftOut }) => [
    shown.map(entry),
    leftOut > 0 &&
      h("li", {}, h("p.muted", {}, `Not shown: ${counted(leftOut, "more change")} of this run.`)),
  ];
  return h("ol.timeline", {}, runs.map(entries));
}

export function changeSentence({ kind, keys, sizes, vertices, partCount, edgeSize, names }) {
  const named = naming(names);
  const part = (ids, at) => {
    const shown = ids.slice(0, MOST_NAMED).map((id, place) => [place > 0 && ", ", vertexChip(named(id))]);
    if (!shown.length) return counted(sizes[at], "vertex");
    return h(
      "span.group",
      {},
      shown,
      sizes[at] > shown.length && h("small.muted", {}, ` + ${number(sizes[at] - shown.length)}`),
    );
  };
  const parts = vertices.slice(0, MOST_PARTS).map(part);
  if (partCount > parts.length) parts.push(`${number(partCount - parts.length)} more`);
  const subject = parts.map((each, at) => [at > 0 && (at === parts.length - 1 ? " and " : ", "), each]);
  const [x, y] = vertices.filter((ids) => ids.length).map(([id]) => named(id));
  const why = y && [" ", whyLink(x, y, edgeSize)];
  const theClass = h("a", { href: classHref(keys[0]) }, "a class");
  const predicate = {
    merged: [" became interchangeable.", why],
    split: [" are no longer interchangeable.", why],
    joined: [" joined ", theClass, "."],
    left: [" left ", theClass, "."],
  };
  return [subject, predicate[kind]];
}

function runsTable({ items }) {
  const columns = [
    ["Started", (run) => when(run.startedAt), "tight"],
    ["Result", (run) => h("span", { title: run.error }, badge(run.state))],
    ["Changes", (run) => number(run.changeCount), "number"],
    ["Time", (run) => duration(run.readMillis + run.computeMillis + run.writeMillis), "number.wide"],
    [term("Delay"), (run) => (run.delayMillis === null ? "–" : duration(run.delayMillis)), "number.wide"],
  ];
  return items.length ? table(columns, items) : empty("No run has finished yet.");
}
