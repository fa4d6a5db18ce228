// A neighbourhood drawn as it is and after fusion. The reader picks nodes, opens them and expands them.

import { cypherButton } from "../dialogs.js";
import { fill, h } from "../dom.js";
import { counted, idKey, number } from "../format.js";
import { classHref, edgeLink, vertexChip } from "../links.js";
import { follow } from "../parts.js";
import { action, card, toast } from "../widgets.js";
import { colouring } from "./colours.js";
import { componentElements, frameElements } from "./elements.js";
import { scene } from "./scene.js";

const BEFORE =
  "Circles are vertices, and squares hyperedges. Those of one colour fuse; grey ones fuse with no other.";
const AFTER = "Each class is one circle. A number on a square says how many hyperedges became that one.";

/**
 * Two cards, named by `titles`, for the neighbourhood `part`. `centre` is a {vertex} or an {edge} to ring
 * while nothing is picked. `wholeFrame` is another neighbourhood, to draw after fusion in place of this one.
 * `start` replaces the neighbourhood, and `controls` takes further controls.
 */
export async function explorer(
  name,
  part,
  { titles = ["Neighbourhood", "After fusion"], centre = {}, wholeFrame } = {},
) {
  const colourOf = colouring();
  const before = scene(titles[0], `${name}-hyperedges`, pick, expand);
  const after = scene(titles[1], `${name}-frame`, pick);
  const [beforeLine, afterLine] = [0, 1].map(() => h("div.row.caption", { "aria-live": "polite" }));
  let [found, nodes, picked] = [null, [], null];
  let fades = true; // whether all but the picked node's neighbours fade, which would hide what Expand adds
  let whole = await wholeFrame?.load();

  function draw(next, rearrange) {
    found = next;
    const component = componentElements(found, colourOf);
    const frame = frameElements(
      whole ? componentElements(whole, colourOf) : component,
      (whole ?? found).weights,
      colourOf,
    );
    before.show(component, rearrange);
    after.show(frame, rearrange);
    nodes = [...component.nodes, ...frame.nodes];
    pick(nodes.find(({ id }) => id === picked?.id) ?? null, fades && !rearrange);
  }

  function pick(node, fading = true) {
    [picked, fades] = [node, fading];
    const key = node?.fusionClass?.key;
    const isLit =
      node && ((each) => each.id === node.id || (key !== undefined && each.fusionClass?.key === key));
    const isCentre = (each) =>
      ["vertex", "edge"].some(
        (kind) => centre[kind] && each[kind] && idKey(each[kind].id) === idKey(centre[kind].id),
      );
    const inBefore = Boolean(node?.vertex ?? node?.edge);
    before.mark(node ? (inBefore ? ({ id }) => id === node.id : isLit) : isCentre, fades && isLit);
    after.mark(isLit ?? (() => false), fades && isLit);
    const hint = nodes.some(({ hidden }) => hidden) ? " Pick one with a + to expand it." : "";
    const legend = found.edges.length ? BEFORE + hint : "There is no hyperedge to draw.";
    fill(beforeLine, inBefore ? details(node) : h("p.muted", {}, legend));
    fill(afterLine, node && !inBefore ? details(node) : h("p.muted", {}, AFTER));
  }

  function details(node) {
    const { vertex, edge, fusionClass, hidden, title } = node;
    if (edge)
      return h("span", {}, "Hyperedge ", edgeLink(edge), `, of ${counted(edge.members.length, "member")}`);
    const fused = fusionClass?.size > 1 ? `In a class of ${number(fusionClass.size)}` : "Alone in its class";
    return [
      vertex ? vertexChip(vertex, true) : h("bdi", {}, title),
      fusionClass && h("a", { href: classHref(fusionClass.key) }, fused),
      hidden > 0 && action("small", `Expand (${number(hidden)} more)`, () => expand(node), { id: "expand" }),
    ];
  }

  async function expand(node) {
    if (!node.hidden) return;
    await part.expand(node.vertex).then(
      (next) => draw(next, true),
      (error) => toast(error.message),
    );
  }

  async function start(next) {
    part = next;
    const loaded = await next.load();
    if (part === next) draw(loaded, true);
  }

  async function refresh() {
    const asked = part;
    const loaded = await asked.load();
    whole = await wholeFrame?.load();
    if (part === asked) draw(loaded, false);
  }

  await start(part);
  const controls = h("div.row");
  const frameCypher = (whole ?? found).frameCypher && (() => (whole ?? found).frameCypher);
  const element = h(
    "div.halves",
    {},
    card([titles[0], "Hyperedge"], [controls, cypherButton(() => found.cypher)], before.element, beforeLine),
    card([titles[1], "Frame"], frameCypher && cypherButton(frameCypher), after.element, afterLine),
  );
  return { element: follow(element, refresh), controls, start };
}
