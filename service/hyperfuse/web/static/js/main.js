// Shows the view that the URL names, and shows it again when its data changes.

import { allHypergraphs, at, get, token } from "./api.js";
import { fill } from "./dom.js";
import { watch } from "./live.js";
import { current } from "./route.js";
import { startTheme } from "./theme.js";
import { failure } from "./views/failure.js";
import { frame } from "./views/frame.js";
import { heading } from "./views/heading.js";
import { home } from "./views/home.js";
import { overview } from "./views/overview.js";
import { proof } from "./views/proof.js";
import { acceptDrops, upload } from "./views/upload.js";
import { vertices } from "./views/vertices.js";

const VIEWS_OF_ONE = new Map(Object.entries({ frame, vertices, proof }));

const main = document.getElementById("view");
const forget = document.getElementById("forget");

let latest = null; // the last call of `show`, which alone may fill the page
let isStale = () => false; // given the list of hypergraphs, whether what is on show is out of date

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** A view's content, and its test for `isStale`. */
async function build(route) {
  if (route.view === "upload") return [upload(), () => false];
  if (!route.name) {
    const shown = await allHypergraphs();
    return [home(shown), (list) => !same(list, shown)];
  }
  const info = await get(at(route.name));
  const changed = (list) => !list.some((each) => same(each, info));
  try {
    const view = VIEWS_OF_ONE.get(route.view) ?? overview;
    return [[heading(info, route), await view(info, route)], changed];
  } catch (error) {
    return [
      [heading(info, route), failure(error, { name: info.name })],
      mayPass(error) ? () => true : changed,
    ];
  }
}

const mayPass = (error) => [0, 409, 503].includes(error.status);

function failed(error, route) {
  const appeared = (list) => error.status === 404 && list.some((each) => each.name === route.name);
  return [failure(error, {}), mayPass(error) ? () => true : appeared];
}

async function show({ arriving = false } = {}) {
  const route = current();
  const call = (latest = {});
  isStale = () => false;
  main.setAttribute("aria-busy", "true");
  const [content, test] = await build(route).catch((error) => failed(error, route));
  if (call !== latest) return;
  isStale = test;
  fill(main, content);
  main.setAttribute("aria-busy", "false");
  document.title = route.name ? `${route.name} · hyperfuse` : "hyperfuse";
  forget.hidden = !token.get();
  if (arriving) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  if (arriving || document.activeElement === document.body) main.querySelector("[data-first]")?.focus();
}

forget.addEventListener("click", () => {
  token.forget();
  show();
});
document.getElementById("skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", () => show({ arriving: true }));
addEventListener("hyperfuse:reload", () => show());

startTheme(document.getElementById("theme"), () => current().view === "frame" && show());
acceptDrops();
show();
watch(document.getElementById("live"), (list) => isStale(list) && show());
