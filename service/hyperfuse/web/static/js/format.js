// Numbers, times and ids, as people read them.

const PLURALS = { vertex: "vertices", class: "classes" };
const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

export const number = (value) => (value === null ? "–" : value.toLocaleString("en"));

export const counted = (count, noun) =>
  `${number(count)} ${count === 1 ? noun : (PLURALS[noun] ?? `${noun}s`)}`;

export function percent(share) {
  if (share === null) return "–";
  const shown = share < 1 ? Math.min(share, 0.999) : share; // only no reduction at all reads 100%
  return shown.toLocaleString("en", { style: "percent", maximumSignificantDigits: 3 });
}

export const duration = (millis) => (millis < 1000 ? `${millis} ms` : `${(millis / 1000).toFixed(1)} s`);

export function ago(time) {
  const seconds = (Date.now() - new Date(time)) / 1000;
  const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? [];
  return unit ? `${counted(Math.floor(seconds / length), unit)} ago` : "just now";
}

export const shortened = (text, most) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

export const idType = (id) => (typeof id === "string" ? "text" : "integer");

/** A key that tells 1 from "1". */
export const idKey = (id) => `${idType(id)}:${id}`;

export const idText = (id) => String(id) || '""';

/** A vertex's name if it has one, and otherwise its id. */
export const label = (vertex) => vertex.name || idText(vertex.id);
