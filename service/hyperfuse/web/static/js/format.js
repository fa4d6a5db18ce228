// Numbers, times and ids, as people read them.

const PLURALS = { vertex: "vertices", class: "classes" };
const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

export const number = (value) => value?.toLocaleString("en") ?? "–";

export const counted = (count, noun) =>
  `${number(count)} ${count === 1 ? noun : (PLURALS[noun] ?? `${noun}s`)}`;

export function duration(millis) {
  if (millis < 1000) return `${millis} ms`;
  const [unit, length] = UNITS.find(([, length]) => millis >= 2000 * length) ?? [];
  return unit ? counted(Math.ceil(millis / 1000 / length), unit) : `${Number((millis / 1000).toFixed(1))} s`;
}

export function ago(time) {
  const seconds = (Date.now() - new Date(time)) / 1000;
  const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? [];
  return unit ? `${counted(Math.floor(seconds / length), unit)} ago` : "just now";
}

/** At most `most` characters. Of a path or an address the end is kept, since that is what differs. */
export function shortened(text, most) {
  const characters = [...text];
  if (characters.length <= most) return text;
  const isPath = /^\S*\/\S*\/\S*$/.test(text);
  return isPath ? `…${characters.slice(1 - most).join("")}` : `${characters.slice(0, most - 1).join("")}…`;
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const idType = (id) => (typeof id === "string" ? "text" : "integer");

/** A key that tells 1 from "1". */
export const idKey = (id) => `${idType(id)}:${id}`;

export const idText = (id) => String(id) || '""';

/** The name of a vertex or a hyperedge if it has one, and otherwise its id. */
export const label = (vertex) => vertex.name || idText(vertex.id);

/** From a list of {id, name}, a function that gives the {id, name} of any id. */
export function naming(names = []) {
  const byKey = new Map(names.map((named) => [idKey(named.id), named]));
  return (id) => byKey.get(idKey(id)) ?? { id };
}

/** With sizes together, the edge size is 0. */
export const layerName = (edgeSize) => (edgeSize ? `Edge size ${edgeSize}` : "All sizes together");

export const reduction = (edgeCount, frameEdgeCount) =>
  `${counted(edgeCount, "hyperedge")} → ${number(frameEdgeCount)}`;

/** A frame's `reduction` is its frame edges over its distinct hyperedges, which is what the finding counts. */
export const frameReduction = (frame) =>
  frame.reduction ? reduction(Math.round(frame.frameEdgeCount / frame.reduction), frame.frameEdgeCount) : "–";

/** JSON that is equal for equal answers. Plain `JSON.stringify` refuses a BigInt. */
export const asJson = (value) =>
  JSON.stringify(value, (_, each) => (typeof each === "bigint" ? String(each) : each));
