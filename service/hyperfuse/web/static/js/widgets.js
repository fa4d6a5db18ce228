// The small pieces that views are made of.

import { h } from "./dom.js";
import { ago } from "./format.js";
import { help } from "./terms.js";

const TOAST_MILLIS = 5000;
let toastTimer;

export const badge = (state) => h(`span.badge.${state}`, {}, state);

export const empty = (...text) => h("p.empty", {}, text);

export const when = (time) =>
  h("time.ago", { datetime: time, title: new Date(time).toLocaleString() }, ago(time));

export const field = (name, control) => h("label.field", {}, name, control);

export const note = (text, tone = "") =>
  h(`p.note.${tone}`, { role: tone === "bad" && "alert" }, prose(text));

/** A message from the service, in which `backticks` mark code. */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? h("code", {}, part) : part));

/** A note from the service, with a button for each way to apply the options that it names. */
export const advice = (text, buttons, tone = "") =>
  h(`div.note.advice.${tone}`, { role: tone === "bad" && "alert" }, h("p", {}, prose(text)), buttons);

/** `heading` is a title, or [title, the term that its help explains]. */
export function card(heading, actions, ...content) {
  const [title, term] = [heading].flat();
  const top = h(
    "div.row.spread.card-top",
    {},
    h("div.titled", {}, h("h2", {}, title), term && help(term)),
    h("div.row.actions", {}, actions),
  );
  return h("section.card.stack", { "aria-label": title }, top, content);
}

/** From [name, value] rows. */
export function figures(...rows) {
  const figure = ([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value));
  return h("dl.figures", {}, rows.filter(Boolean).map(figure));
}

/** A column is [heading, a function from an item to its cell, classes], or false to leave it out. */
export function table(columns, items) {
  columns = columns.filter(Boolean);
  const head = columns.map(([name, , classes = ""]) => h(`th.${classes}`, { scope: "col" }, name));
  const cells = (item) => columns.map(([, cell, classes = ""]) => h(`td.${classes}`, {}, cell(item)));
  const body = h(
    "tbody",
    {},
    items.map((item) => h("tr", {}, cells(item))),
  );
  return h("div.scroll", {}, h("table", {}, h("thead", {}, h("tr", {}, head)), body));
}

export function select(id, choices, chosen, onchange = () => {}) {
  const option = ([value, text]) =>
    h("option", { value, selected: String(value) === String(chosen ?? "") }, text);
  return h("select", { id, name: id, onchange }, choices.map(option));
}

/**
 * A button that is off while its work runs, and tells of a failure. It keeps the focus, unlike a disabled
 * one.
 */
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
