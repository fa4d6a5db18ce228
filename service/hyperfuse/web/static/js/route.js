// Where the page is, kept in the URL after the #: #view=frame&name=trips&frame=f-1a2b

import { queryString } from "./api.js";

export const current = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export const href = (route) => `#${queryString(route)}`;

export function go(route) {
  location.hash = href(route);
}

/** Put a change that is already on show into the URL, without drawing the view again. */
export function remember(changes) {
  history.replaceState(null, "", href({ ...current(), ...changes }));
}

export function reload() {
  dispatchEvent(new Event("hyperfuse:reload"));
}
