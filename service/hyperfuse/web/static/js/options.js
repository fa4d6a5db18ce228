// Options, by the names that the service's notes and forms use.

import { capitalised } from "./format.js";

/** "edgeColumn" reads "Edge column". */
export const optionTitle = (name) =>
  capitalised(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));

/** Of a note's options, those that it gives a value for, as one object. They are applied together. */
export const suggested = (options) =>
  Object.fromEntries(options.filter(({ value }) => value !== null).map(({ name, value }) => [name, value]));

/** The text of the button that applies `suggested` options. */
export function applyText(values) {
  const setting = ([name, value]) => {
    const title = optionTitle(name).toLowerCase();
    return value === true ? title : value === false ? `no ${title}` : `${title} ${value}`;
  };
  return `Apply: ${Object.entries(values).map(setting).join(", ")}`;
}
