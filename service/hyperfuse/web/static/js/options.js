// Options, by the names that the service's notes and forms use.

import { capitalised } from "./format.js";

/** "edgeColumn" reads "Edge column". */
export const optionTitle = (name) =>
  capitalised(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));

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
  const setting = ([name, value]) => {
    const title = optionTitle(name).toLowerCase();
    return value === true ? title : value === false ? `no ${title}` : `${title} ${value}`;
  };
  return `Apply: ${Object.entries(values).map(setting).join(", ")}`;
}
