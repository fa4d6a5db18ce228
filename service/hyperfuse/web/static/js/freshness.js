// When the results on show were last known to be right, and the warning once that is too long ago.
//
// Only the service's `alive` event moves that time on. So anything that stops the event, holds up the frames or
// holds up the view ends in the warning, whether or not the page can name the cause.

import { fill, h } from "./dom.js";
import { duration, moment } from "./format.js";
import { current } from "./route.js";

export const MOST_AGE_MILLIS = 7000;
const MOST_LAG_SECONDS = 5;
const SELDOM_SECONDS = 30; // a schedule with longer gaps may not have seen an edit, so no lag proves little
const TICK_MILLIS = 1000;

const openedAt = Date.now();
const banner = document.getElementById("stale");
const rightAt = new Map(); // by hypergraph; under `undefined`, for the list of them
const awaited = new Set(); // for each refresh under way, `rightAt` and `latest` as they were when it was asked for
const redraws = new WeakMap();
let latest = new Map(); // each hypergraph as the service last described it
let trouble = null;
let warning = null;

/** The service has just read this list from Neo4j. */
export function confirm(hypergraphs) {
  const now = Date.now();
  latest = new Map(hypergraphs.map((info) => [info.name, info]));
  rightAt.set(undefined, now);
  for (const { name, lagSeconds, computedAt } of hypergraphs) {
    // A service that was away cannot know how old the edits are that it finds, so its lag may be too low.
    const isSure = lagSeconds === 0 || (lagSeconds !== null && !warning);
    const time = Math.min(now - 1000 * lagSeconds, isSure ? now : new Date(computedAt));
    rightAt.set(name, Math.max(time, rightAt.get(name) ?? 0));
  }
  judge();
}

/** Why no events arrive, or null if they do. */
export function setTrouble(reason) {
  trouble = reason;
  judge();
}

/** The view is no newer than it is now, until this promise has settled. */
export async function oldUntil(refreshed) {
  const before = { rightAt: new Map(rightAt), latest };
  awaited.add(before);
  await refreshed.finally(() => awaited.delete(before));
  judge();
}

/** Show or hide the warning, and redraw all that speaks of freshness. */
export function judge() {
  const { name } = current();
  const known = Math.min(...[{ rightAt }, ...awaited].map((each) => each.rightAt.get(name) ?? openedAt));
  const isOld = Date.now() - Math.max(known, openedAt) > MOST_AGE_MILLIS;
  const hasResults = document.querySelector("[data-follows]");
  const since = known > 0 && rightAt.has(name) ? ` Last known to be right at ${moment(known)}.` : "";
  const next = hasResults && (trouble || isOld) ? `${trouble ?? delay(latest.get(name))}.${since}` : null;
  if (next !== warning)
    fill(banner, next && [h("strong", {}, "These results may be out of date."), " ", next]);
  warning = next;
  banner.hidden = !warning;
  document.body.classList.toggle("stale", Boolean(warning));
  for (const element of document.querySelectorAll("[data-fresh]")) redraws.get(element)();
}

function delay({ lagSeconds = 0, state } = {}) {
  if (lagSeconds === null) return "No service is following edits";
  if (state === "failed") return "The last run failed";
  return lagSeconds > 0 ? "Edits are waiting to be framed" : "The page is catching up";
}

/** An element whose text and class `describe` gives from the latest that is known of the hypergraph. */
function following(info, describe) {
  const element = h("span", { "data-fresh": true });
  function redraw() {
    const [text, classes = ""] = describe(latest.get(info.name) ?? info);
    if (element.textContent !== text) Object.assign(element, { textContent: text, className: classes });
  }
  redraws.set(element, redraw);
  redraw();
  return element;
}

/** A hypergraph's state. It says "current" only while that is known to be so. */
export const stateBadge = (info) =>
  following(info, ({ lagSeconds: lag, staleSeconds }) => {
    if (info.state !== "current") return [info.state, `badge ${info.state}`];
    if (warning || lag > MOST_LAG_SECONDS) return ["out of date", "badge updating"];
    if (lag === null) return ["unchecked", "badge updating"];
    const differs = (each) => (each.latest.get(info.name) ?? info).computedAt !== info.computedAt;
    const isBehind = lag > 0 || [{ latest }, ...awaited].some(differs);
    if (isBehind) return ["updating", "badge updating"];
    return staleSeconds > SELDOM_SECONDS ? ["as last checked", "badge"] : ["current", "badge current"];
  });

/** How edits are noticed, and for how long the oldest one has been waiting. */
export const lagText = (info) =>
  following(info, ({ lagSeconds: lag, followedBy, staleSeconds }) => {
    if (lag === null) return ["Edits are not followed"];
    const way = followedBy === "journal" ? "Followed by the journal" : "Followed by polling";
    const time = (seconds) => duration(Math.round(1000 * seconds));
    if (lag > 0) return [`${way}, ${time(lag)} behind`];
    if (staleSeconds > SELDOM_SECONDS) return [`${way}, an edit may go unseen for ${time(staleSeconds)}`];
    return [warning ? way : `${way}, no edit waiting`];
  });

setInterval(judge, TICK_MILLIS);
