// A colour for each fusion class that is drawn.

const PALETTE = [
  "#5b6cf0",
  "#f08a24",
  "#14a894",
  "#e2528c",
  "#9b5de5",
  "#d4b106",
  "#2aa7e0",
  "#df4b3f",
  "#6aa92b",
  "#a8714a",
];
const GOLDEN_ANGLE = 137.5;

const GREY = "#9aa1b5";

/** A function from a class to its colour, which it then keeps. A class of one, or none, is grey. */
export function colouring() {
  const given = new Map();
  const colour = (at) =>
    PALETTE[at] ?? `hsl(${Math.round(at * GOLDEN_ANGLE) % 360}, 55%, ${at % 2 ? 45 : 62}%)`;
  return (fusionClass) => {
    if (!(fusionClass?.size > 1)) return GREY;
    if (!given.has(fusionClass.key)) given.set(fusionClass.key, colour(given.size));
    return given.get(fusionClass.key);
  };
}
