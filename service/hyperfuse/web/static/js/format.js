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

/** The time of day, and the date too unless it is today's. */
export function moment(time) {
  const date = new Date(time);
  const day = date.toDateString() === new Date().toDateString() ? {} : { dateStyle: "medium" };
  return date.toLocaleString("en", { ...day, timeStyle: "medium", hourCycle: "h23" });
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const idType = (id) => (typeof id === "string" ? "text" : "integer");

/** A key that tells 1 from "1". */
export const idKey = (id) => `${idType(id)}:${id}`;

// Neo4j's own id for a node. An attachment with no key property uses it, and only its end tells nodes apart.
export const ELEMENT_ID = /^\d+:[0-9a-f-]{36}:(\d+)$/;

export const idText = (id) => String(id).replace(ELEMENT_ID, "node $1") || '""';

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

export const frameReduction = ({ distinctEdgeCount, frameEdgeCount }) =>
  distinctEdgeCount ? reduction(distinctEdgeCount, frameEdgeCount) : "–";

/** JSON that is equal for equal answers. Plain `JSON.stringify` refuses a BigInt. */
export const asJson = (value) =>
  JSON.stringify(value, (_, each) => (typeof each === "bigint" ? String(each) : each));
