// A colour for each fusion class.

const PALETTE = ["#5b6cf0", "#f08a24", "#14a894", "#e2528c", "#9b5de5", "#d4b106", "#2aa7e0", "#df4b3f", "#6aa92b", "#a8714a"];
const GOLDEN_ANGLE = 137.5;

export const GREY = "#9aa1b5";

/** From classes, largest first, to a function of a class's key. Among many, those that fuse nothing are grey. */
export function colouring(classes) {
  const coloured = classes.length > PALETTE.length ? classes.filter(({ size }) => size > 1) : classes;
  const colour = (at) => PALETTE[at] ?? `hsl(${Math.round(at * GOLDEN_ANGLE) % 360}, 55%, ${at % 2 ? 45 : 62}%)`;
  const colours = new Map(coloured.map(({ key }, at) => [key, colour(at)]));
  return (key) => colours.get(key) ?? GREY;
}
