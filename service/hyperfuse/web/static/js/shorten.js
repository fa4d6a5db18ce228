// Long texts, cut short so that different ones still differ.

const HEAD = 8; // characters kept before a cut in the middle
const LEAD = 4; // and before the place where texts differ

/** At most `most` characters. Of a path or an address the end is kept, since that is what differs. */
export function shortened(text, most) {
  const characters = [...text];
  if (characters.length <= most) return text;
  const isPath = /^\S*\/\S*\/\S*$/.test(text);
  return isPath ? `…${characters.slice(1 - most).join("")}` : `${characters.slice(0, most - 1).join("")}…`;
}

/**
 * A Map from each text to its short form. Texts that would look the same show the place where they differ, and
 * are left whole if that is not enough.
 */
export function shortenedApart(texts, most) {
  const short = new Map(texts.map((text) => [text, shortened(text, most)]));
  const alike = () =>
    [...Map.groupBy(short.keys(), (text) => short.get(text)).values()].filter(({ length }) => length > 1);
  for (const group of alike()) {
    const spelled = group.map((text) => [...text]);
    let at = 0;
    while (spelled.every((characters) => characters[at] === spelled[0][at])) at += 1;
    const from = at > HEAD + LEAD ? at - LEAD : HEAD;
    spelled.forEach((characters, place) => {
      const to = from + most - HEAD - 2;
      const parts = [characters.slice(0, HEAD), from > HEAD ? "…" : "", characters.slice(from, to)];
      short.set(group[place], parts.flat().join("") + (to < characters.length ? "…" : ""));
    });
  }
  for (const text of alike().flat()) short.set(text, text);
  return short;
}
