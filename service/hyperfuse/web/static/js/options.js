// Options, by the names that the service's notes and forms use.

import { capitalised } from "./format.js";

// What an upload does if its name is taken.
export const MODES = {
  create: "Stop",
  append: "Append to it",
  upsert: "Append, replacing equal ids",
  replace: "Replace it",
};
const TITLES = { minSize: "Least edge size", sizes: "Edge sizes", mode: "If the name is taken" };

/** "edgeColumn" reads "Edge column". */
export const optionTitle = (name) =>
  TITLES[name] ?? capitalised(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));

/** A note's text, with each option that it names called what the page's forms call it. */
export function inWords({ text, options = [] }) {
  return text.replace(/`(\w+)(?:=([^`]*))?`/g, (code, name, value) => {
    if (!options.some((each) => each.name === name)) return code;
    if (value === undefined || value === "true") return `“${optionTitle(name)}”`;
    return name === "mode"
      ? `“${MODES[value]}”`
      : `“${optionTitle(name)}: ${value === "false" ? "off" : value}”`;
  });
}

/**
 * The sets of values that a note suggests, each to be applied at once. There is one set, unless an option
 * comes with several values, which are then alternatives.
 */
export function suggestions(options) {
  const valued = options.filter(({ value }) => value !== null);
  const all = Object.fromEntries(valued.map(({ name, value }) => [name, value]));
  const sets = valued.map(({ name, value }) => ({ ...all, [name]: value }));
  return [...new Map(sets.map((values) => [JSON.stringify(values), values])).values()];
}

/** The text of the button that applies one such set. */
export function applyText(values) {
  if (values.mode) return MODES[values.mode];
  const setting = ([name, value]) => {
    const title = optionTitle(name).toLowerCase();
    return value === true ? title : value === false ? `no ${title}` : `${title} ${value}`;
  };
  return `Apply: ${Object.entries(values).map(setting).join(", ")}`;
}
