// The parts of a view that follow the data. An update redraws only those whose answer changed, so whatever
// lies outside them (a search box, a drawing's zoom, the scroll position) stays as it is.

import { mayPass } from "./api.js";
import { fill, h } from "./dom.js";
import { asJson } from "./format.js";
import { oldUntil } from "./freshness.js";
import { reload } from "./route.js";
import { note } from "./widgets.js";

const PAUSE_MILLIS = 500; // between updates, however fast the edits come
const RETRY_MILLIS = 3000;

const refreshers = new WeakMap();
let running = false;
const waiting = []; // to be told when a round that began after they asked has succeeded

/** Have `refresh` called at each update, for as long as `element` is on the page. */
export function follow(element, refresh) {
  element.dataset.follows = "";
  refreshers.set(element, refresh);
  return element;
}

/**
 * An element that shows `render(await load())`. `refresh` loads again, and `answer` is the last one loaded.
 */
export async function part(load, render, element = h("div.stack")) {
  let shown;
  let latest;
  const self = { element, refresh, answer: null };

  async function draw() {
    const call = (latest = {});
    const answer = await load();
    if (call !== latest || asJson(answer) === shown) return;
    [self.answer, shown] = [answer, asJson(answer)];
    fill(element, render(answer));
  }

  async function refresh() {
    try {
      await draw();
    } catch (error) {
      if (mayPass(error)) throw error;
      if ([401, 404].includes(error.status) && element.isConnected) return reload(); // the whole view is lost
      shown = null;
      fill(element, note(error.message, "bad"));
    }
  }

  await draw();
  follow(element, refresh);
  return self;
}

/** Refresh every part on the page. Calls that come meanwhile make one more round, as does a passing fault. */
export function update() {
  oldUntil(new Promise((resolve) => waiting.push(resolve)));
  if (!running) runRounds();
}

async function runRounds() {
  running = true;
  while (waiting.length) {
    const served = waiting.splice(0);
    const elements = [...document.querySelectorAll("[data-follows]")];
    const outcomes = await Promise.allSettled(elements.map((element) => refreshers.get(element)()));
    const faults = outcomes.map(({ reason }) => reason).filter(Boolean);
    faults.filter(({ status }) => status === undefined).forEach((fault) => reportError(fault));
    const retry = faults.some(mayPass);
    if (retry) waiting.push(...served);
    else served.forEach((resolve) => resolve());
    await new Promise((resume) => setTimeout(resume, retry ? RETRY_MILLIS : PAUSE_MILLIS));
  }
  running = false;
}
