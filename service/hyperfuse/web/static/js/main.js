// Shows the view that the URL names, and keeps it up to date from the service's events.

import { askAbout } from "./about.js";
import { at, get, mayPass, token } from "./api.js";
import { openTerms } from "./dialogs.js";
import { fill } from "./dom.js";
import { listen } from "./events.js";
import { ago, asJson } from "./format.js";
import { update } from "./parts.js";
import { showProgress } from "./progress.js";
import { current, embedded, remember } from "./route.js";
import { startTheme } from "./theme.js";
import { changes } from "./views/changes.js";
import { classes, fusionClass } from "./views/classes.js";
import { edge } from "./views/edge.js";
import { failure } from "./views/failure.js";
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

const main = document.getElementById("view");
const forget = document.getElementById("forget");

let shown = null; // {info, retry} of the view on the page, or null while one is being built
let latest = null; // the last call of `show`, which alone may fill the page
let hypergraphs = null; // the last list that an event brought
let missed = false; // whether an event came while a view was being built

/**
 * What a view of this hypergraph is built for. When it changes, refreshing the view's parts is not enough.
 */
const shapeOf = (info) => asJson(info && [Boolean(info.computedAt), info.sizes, info.minSize]);

async function build(route) {
  let [info, top] = [];
  try {
    [, info] = await Promise.all([askAbout(), route.name && get(at(route.name))]);
    if (!info) return { content: await (route.view === "upload" ? upload() : home()) };
    top = await heading(info, route);
    const view = info.computedAt ? (VIEWS.get(route.view) ?? findings) : firstRun;
    return { content: [top, await view(info, route)], info };
  } catch (error) {
    const content = [top, failure(error, { name: info?.name })];
    return { content, info, retry: mayPass(error) || [404, 409].includes(error.status) };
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
  if (arriving) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  const mayFocus = arriving || (!embedded && document.activeElement === document.body);
  if (mayFocus) main.querySelector("[data-first]")?.focus({ preventScroll: true });
  if (missed) catchUp();
}

/** The entry of the list that the view depends on, or on the home page the whole list. */
function concerning(list) {
  const { name } = current();
  return name ? list?.find((info) => info.name === name) : list;
}

/** Bring the view into line with the last list. */
function catchUp() {
  missed = !shown;
  if (!shown || !hypergraphs) return;
  const now = concerning(hypergraphs);
  if (shown.retry || (current().name && shapeOf(now) !== shapeOf(shown.info))) return show();
  if (asJson(now) !== asJson(shown.info)) update();
  shown.info = now;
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
show();

let listeningAs = token.get();
const reconnect = listen(document.getElementById("live"), {
  open: () => (hypergraphs = null),
  unavailable: () => (hypergraphs = null),
  progress: showProgress,
  run: ({ name }) => name === current().name && update(),
  hypergraphs(list) {
    const changed = !hypergraphs || asJson(concerning(list)) !== asJson(concerning(hypergraphs));
    hypergraphs = list;
    if (changed) catchUp();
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
addEventListener("hashchange", () => reload({ arriving: true }));
addEventListener("hyperfuse:reload", () => reload());
setInterval(() => {
  for (const time of document.querySelectorAll("time.ago")) time.textContent = ago(time.dateTime);
}, CLOCK_MILLIS);
