// Where the page is, kept in the URL after the #: #view=frame&name=trips&frame=f-1a2b

import { queryString } from "./api.js";

export const current = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** With `?embed` before the #, the page shows one view with no header, tabs or buttons that write. */
export const embedded = new URLSearchParams(location.search).has("embed");

const entrance = current();

/** Whether an embedded page has left the view that it was given. */
export const hasWandered = () =>
  embedded &&
  ["view", "name", "id", "class", "frame", "x", "y"].some((key) => current()[key] !== entrance[key]);

export const href = (route) => `#${queryString(route)}`;

export function go(route) {
  location.hash = href(route);
}

/** Put a change that is already on show into the URL, without drawing the view again. */
export function remember(changes) {
  history.replaceState(null, "", href({ ...current(), ...changes }));
}

/** Build the view again from nothing. */
export function reload() {
  dispatchEvent(new Event("hyperfuse:reload"));
}
