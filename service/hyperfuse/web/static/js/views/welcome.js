// The page when there is no hypergraph yet: what fusion is, in one picture, and an example to load.

import { canWrite } from "../about.js";
import { send } from "../api.js";
import { fill, h, svg } from "../dom.js";
import { progress } from "../progress.js";
import { go } from "../route.js";
import { term } from "../terms.js";
import { action } from "../widgets.js";
import { dropZone } from "./upload.js";

export function welcome([example]) {
  const status = h("span.muted", {}, "No hypergraphs yet.");
  async function load() {
    fill(status, progress(example.hypergraph, "Loading the example"));
    try {
      go({ name: (await send("POST", `examples/${example.name}`)).name });
    } catch (error) {
      fill(status, error.message);
    }
  }
  const words = h(
    "div.stack",
    {},
    h("h1", {}, "Find what is interchangeable"),
    h(
      "p.lead",
      {},
      "Two lunches cost the same. One is soup, bread and tea; the other is soup, bread and coffee. So tea and coffee must cost the same: they ",
      term("Fusion", "fuse"),
      ".",
    ),
    h(
      "p",
      {},
      "Give hyperfuse any groups of things, such as orders, casts or facts. It finds every such pair, however long the reasoning, proves it, and keeps up as your data changes.",
    ),
    h(
      "div.row",
      {},
      canWrite() && action("primary", "Load an example", load, { title: example.description }),
      status,
    ),
  );
  return [
    h("section.card.halves.welcome", { "aria-label": "Welcome" }, words, picture()),
    canWrite() && dropZone(),
  ];
}

function picture() {
  const lunch = (x, tipX, classes) => svg(`path.lunch.${classes}`, { d: `M${x} 75V145L${tipX} 110Z` });
  const item = (x, y, text, classes = "", above = false) => [
    svg(`circle.${classes}`, { cx: x, cy: y, r: 9 }),
    svg("text", { x, y: above ? y - 27 : y + 38 }, text),
  ];
  const words = (x, text) => svg("text.muted", { x, y: 215 }, text);
  return svg(
    "svg.fusion",
    {
      viewBox: "0 25 460 200",
      role: "img",
      "aria-label":
        "Two lunches share soup and bread. After fusion, tea and coffee are one vertex, and one lunch is left.",
    },
    lunch(115, 35, "one"),
    lunch(115, 195, "other"),
    item(115, 75, "soup", "", true),
    item(115, 145, "bread"),
    item(35, 110, "tea", "fused"),
    item(195, 110, "coffee", "fused"),
    words(115, "2 hyperedges"),
    svg("path.arrow", { d: "M238 110h44m-9 -8l9 8l-9 8" }),
    lunch(325, 405, "one"),
    item(325, 75, "soup", "", true),
    item(325, 145, "bread"),
    item(405, 110, "tea, coffee", "fused"),
    words(365, "1 in the frame"),
  );
}
