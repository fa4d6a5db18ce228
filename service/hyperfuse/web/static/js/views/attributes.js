// The attributes of a vertex or a hyperedge.

import { h } from "../dom.js";
import { asJson } from "../format.js";
import { shortened } from "../shorten.js";
import { empty } from "../widgets.js";

const LONGEST_VALUE = 400;

/** `extra` may give something to show after an attribute's value. */
export function attributeList(attributes, extra = () => null) {
  const text = (value) => shortened(typeof value === "object" ? asJson(value) : String(value), LONGEST_VALUE);
  const entries = Object.entries(attributes).map(([key, value]) => [
    h("dt", {}, h("bdi", {}, key)),
    h("dd", {}, h("bdi", {}, text(value)), extra(key, value)),
  ]);
  return entries.length ? h("dl.pairs", {}, entries) : empty("It has none.");
}
