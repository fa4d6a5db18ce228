// The small pieces that views are made of.

import { h } from "./dom.js";
import { ago, idText } from "./format.js";

const TOAST_MILLIS = 5000;
let toastTimer;

export const badge = (state) => h(`span.badge.${state}`, {}, state);

export const empty = (...text) => h("p.empty", {}, text);

export const when = (time) =>
  h("time", { datetime: time, title: new Date(time).toLocaleString() }, ago(time));

export const field = (name, control) => h("label.field", {}, name, control);

export const note = (text, tone = "") =>
  h(`p.note.${tone}`, { role: tone === "bad" && "alert" }, prose(text));

/** A message from the service, in which `backticks` mark code. */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? h("code", {}, part) : part));

export function card(title, actions, ...content) {
  const top = h("div.row.spread", {}, h("h2", {}, title), h("div.row", {}, actions));
  return h("section.card.stack", { "aria-label": title }, top, content);
}

/** From [name, value, hint] rows. */
export function figures(...rows) {
  const figure = ([name, value, hint]) => h("div", { title: hint }, h("dt", {}, name), h("dd", {}, value));
  return h("dl.figures", {}, rows.map(figure));
}

/** A column is [heading, a function from an item to its cell, classes]. */
export function table(columns, items) {
  const head = columns.map(([name, , classes = ""]) => h(`th.${classes}`, { scope: "col" }, name));
  const cells = (item) => columns.map(([, cell, classes = ""]) => h(`td.${classes}`, {}, cell(item)));
  const body = h(
    "tbody",
    {},
    items.map((item) => h("tr", {}, cells(item))),
  );
  return h("div.scroll", {}, h("table", {}, h("thead", {}, h("tr", {}, head)), body));
}

/** A vertex's id, and its name if that says more. */
export function vertexText({ id, name }) {
  return [
    h("bdi", {}, idText(id)),
    Boolean(name) && name !== String(id) && [" ", h("small.muted", {}, h("bdi", {}, name))],
  ];
}

export function select(id, choices, chosen, onchange = () => {}) {
  const option = ([value, text]) => h("option", { value, selected: value === (chosen ?? "") }, text);
  return h("select", { id, name: id, onchange }, choices.map(option));
}

/** A button that is off while its work runs, and tells of a failure. It keeps the focus, unlike a disabled one. */
export function action(classes, text, work, attributes = {}) {
  const button = h(`button.${classes}`, { type: "button", ...attributes, onclick: run }, text);
  async function run() {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    try {
      await work();
    } catch (error) {
      toast(error.message);
    } finally {
      button.ariaDisabled = "false";
    }
  }
  return button;
}

export function toast(text) {
  const element = document.getElementById("toast");
  element.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), TOAST_MILLIS);
}
