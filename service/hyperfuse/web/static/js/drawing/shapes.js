// The SVG of one node and of one link.

import { svg } from "../dom.js";

export function nodeElement({ radius }) {
  const shape = radius ? svg("circle.shape") : svg("rect.shape", { rx: 2 });
  const attributes = { role: "button", tabindex: -1 };
  return svg(
    radius ? "g.node.round" : "g.node.square",
    attributes,
    svg("title"),
    svg("circle.halo"),
    shape,
    svg("path.plus"),
    svg("text"),
  );
}

/** `offset` is where the label has room. With none, the label shows only on pointing or focus. */
export function paintNode(group, { node, x, y, radius }, offset, picked, faint) {
  const arm = radius * 0.45;
  group
    .attr("transform", `translate(${x.toFixed(1)} ${y.toFixed(1)})`)
    .attr("aria-label", node.title)
    .attr("aria-pressed", picked)
    .classed("faint", faint);
  group.select("title").text(node.title);
  group.select(".halo").attr("r", radius + 4);
  group.select("circle.shape").attr("r", radius).attr("fill", node.colour);
  group
    .select("rect")
    .attr("x", -radius)
    .attr("y", -radius)
    .attr("width", 2 * radius)
    .attr("height", 2 * radius);
  group
    .select(".plus")
    .attr("stroke-width", radius / 6)
    .attr("d", node.hidden ? `M${-arm} 0H${arm}M0 ${-arm}V${arm}` : null);
  const [dx, dy] = offset ?? [0, radius + 8];
  group
    .select("text")
    .text(node.label)
    .attr("x", dx)
    .attr("y", dy + 4)
    .classed("crowded", !offset && !picked);
}

export const linkElement = () => svg("g.link", {}, svg("line"), svg("text"));

export function paintLink(group, { source, count }, from, to, faint) {
  group.classed("faint", faint);
  group
    .select("line")
    .attr("x1", from.x)
    .attr("y1", from.y)
    .attr("x2", to.x)
    .attr("y2", to.y)
    .attr("stroke", source.colour);
  group
    .select("text")
    .text(count > 1 ? `×${count}` : "")
    .attr("x", (from.x + to.x) / 2)
    .attr("y", (from.y + to.y) / 2 + 4);
}
