// Shows the view that the URL names, and keeps it up to date from the service's events.

import { askAbout } from "./about.js";
import { at, get, mayPass, token } from "./api.js";
import { closeDialogs, openTerms } from "./dialogs.js";
import { fill } from "./dom.js";
import { listen } from "./events.js";
import { ago, asJson } from "./format.js";
import { confirm, judge, setTrouble } from "./freshness.js";
import { keepChipsApart } from "./links.js";
import { update } from "./parts.js";
import { showProgress } from "./progress.js";
import { current, embedded, href, remember } from "./route.js";
import { startTheme } from "./theme.js";
import { changes } from "./views/changes.js";
import { classes, fusionClass } from "./views/classes.js";
import { edge } from "./views/edge.js";
import { deleted, failure } from "./views/failure.js";
import { findings } from "./views/findings.js";
import { frame } from "./views/frame.js";
import { frames } from "./views/frames.js";
import { firstRun, heading } from "./views/heading.js";
import { home } from "./views/home.js";
import { proof } from "./views/proof.js";
import { acceptDrops, upload } from "./views/upload.js";
import { vertex } from "./views/vertex.js";
import { vertices } from "./views/vertices.js";

const VIEWS = new Map(
  Object.entries({ classes, class: fusionClass, frames, frame, vertices, vertex, edge, proof, changes }),
);
const CLOCK_MILLIS = 20_000;
const WRITES_MILLIS = 3000; // between refreshes for writes that may not concern the view at all

const main = document.getElementById("view");
const forget = document.getElementById("forget");
const live = document.getElementById("live");
const seen = new Set(); // the hypergraphs that have been on show

let shown = null; // {info, retry, locked} of the view on the page, or null while one is being built
let latest = null; // the last call of `show`, which alone may fill the page
let hypergraphs = null; // the last list that an event brought
let written = null; // changes whenever anyone writes to the database
let writesSeenAt = 0;
let missed = false; // whether an event came while a view was being built

/**
 * What a view of this hypergraph is built for. When it changes, refreshing the view's parts is not enough.
 */
const shapeOf = (info) => asJson(info && [Boolean(info.computedAt), info.sizes, info.minSize]);

/** An address may name an edge size that was framed under earlier settings. */
function withoutOldLayer(route, { sizes, minSize }) {
  if (!("edgeSize" in route) || (sizes === "apart" && Number(route.edgeSize) >= minSize)) return route;
  remember({ edgeSize: null });
  return current();
}

async function build(route) {
  let [info, top] = [];
  try {
    [, info] = await Promise.all([askAbout(), route.name && get(at(route.name))]);
    if (!info) return { content: await (route.view === "upload" ? upload() : home()) };
    seen.add(info.name);
    if (href(route) === href(current())) route = withoutOldLayer(route, info);
    top = await heading(info, route);
    const view = info.computedAt ? (VIEWS.get(route.view) ?? findings) : firstRun;
    return { content: [top, await view(info, route)], info };
  } catch (error) {
    const isDeleted = error.status === 404 && !info && seen.has(route.name);
    const content = isDeleted ? deleted(route.name) : [top, await failure(error, info ? route : {})];
    const locked = error.status === 401;
    return { content, info, locked, retry: mayPass(error) || [404, 409].includes(error.status) };
  }
}

async function show({ arriving = false } = {}) {
  const route = current();
  const call = (latest = {});
  [shown, missed] = [null, false];
  main.setAttribute("aria-busy", "true");
  const built = await build(route);
  if (call !== latest) return;
  shown = built;
  fill(main, built.content);
  main.setAttribute("aria-busy", "false");
  document.title = route.name ? `${route.name} · hyperfuse` : "hyperfuse";
  forget.hidden = !token.get();
  judge();
  if (built.locked || (route.name && !built.info)) closeDialogs();
  if (arriving) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  const mayFocus = arriving || (!embedded && document.activeElement === document.body);
  if (mayFocus) main.querySelector("[data-first]")?.focus({ preventScroll: true });
  if (missed) catchUp();
}

/** What the view depends on: its entry of the list, or on the home page all. A growing lag needs no refresh. */
function concerning(list) {
  const { name } = current();
  const entries = list?.filter((info) => !name || info.name === name);
  return asJson(entries?.map((info) => ({ ...info, lagSeconds: null, staleSeconds: null })));
}

/** Bring the view into line with the last list, and with whatever was written. */
function catchUp() {
  missed = !shown;
  if (!shown || !hypergraphs) return;
  const { name } = current();
  const now = hypergraphs.find((info) => info.name === name);
  if (shown.retry || (name && shapeOf(now) !== shapeOf(shown.info))) show();
  else update();
}

/** An embedded page has nobody to type a token, so its link may bring one. It leaves the URL at once. */
function takeToken() {
  if (!current().token) return;
  token.set(current().token);
  remember({ token: null });
}

takeToken();
document.body.classList.toggle("embedded", embedded);
startTheme(document.getElementById("theme"));
acceptDrops();
keepChipsApart(main);
show();

let listeningAs = token.get();
const reconnect = listen({
  progress: showProgress,
  run: ({ name }) => name === current().name && catchUp(),
  reset: catchUp,
  locked: () => shown?.locked || show(),
  hypergraphs(list) {
    const before = hypergraphs ?? (shown?.info && !shown.retry ? [shown.info] : null);
    hypergraphs = list;
    if (concerning(list) !== concerning(before)) catchUp();
  },
  alive(sign) {
    // A write that changes no frame, such as a new name, brings no other event.
    written ??= sign.written;
    if (written !== sign.written && Date.now() - writesSeenAt > WRITES_MILLIS) {
      [written, writesSeenAt] = [sign.written, Date.now()];
      catchUp();
    }
    confirm(hypergraphs);
  },
  trouble(reason) {
    if (!reason && live.matches(".lost")) catchUp();
    if (live.textContent !== (reason ?? "Live")) live.textContent = reason ?? "Live";
    live.classList.toggle("lost", Boolean(reason));
    setTrouble(reason);
  },
});

function reload(options) {
  takeToken();
  if (token.get() !== listeningAs) reconnect();
  listeningAs = token.get();
  show(options);
}

forget.addEventListener("click", () => {
  token.set(null);
  reload();
});
document.getElementById("skip").addEventListener("click", () => main.focus());
document.getElementById("terms").addEventListener("click", openTerms);
addEventListener("hashchange", () => {
  closeDialogs();
  reload({ arriving: true });
});
addEventListener("hyperfuse:reload", () => reload());
addEventListener("focus", () => shown && update()); // the journal tells of no edit to an attribute
setInterval(() => {
  for (const time of document.querySelectorAll("time.ago")) time.textContent = ago(time.dateTime);
}, CLOCK_MILLIS);
