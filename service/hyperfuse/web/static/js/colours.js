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

export const GREY = "#9aa1b5";

/** From classes, largest first, to their colours by key. Among many, grey lets those that fuse stand out. */
export function colouring(classes) {
  const greyed = classes.length > PALETTE.length && classes[0].size > 1;
  const colour = (at) =>
    PALETTE[at] ?? `hsl(${Math.round(at * GOLDEN_ANGLE) % 360}, 55%, ${at % 2 ? 45 : 62}%)`;
  return new Map(classes.map(({ key, size }, at) => [key, greyed && size === 1 ? GREY : colour(at)]));
}
