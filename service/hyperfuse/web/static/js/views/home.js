// Every hypergraph with its finding, and a place to add one.

import { canWrite } from "../about.js";
import { allHypergraphs, at, get } from "../api.js";
import { h } from "../dom.js";
import { counted } from "../format.js";
import { lagText, stateBadge } from "../freshness.js";
import { part } from "../parts.js";
import { progress } from "../progress.js";
import { href } from "../route.js";
import { vertexBar } from "./findings.js";
import { computed } from "./heading.js";
import { dropZone } from "./upload.js";
import { welcome } from "./welcome.js";

export async function home() {
  const { items: examples } = await get("examples");
  const known = new Map(); // each hypergraph's last finding

  async function withFinding(info) {
    if (info.computedAt && known.get(info.name)?.computedAt !== info.computedAt)
      known.set(info.name, await get(at(info.name, "finding")).catch(() => null));
    return { ...info, finding: info.computedAt && known.get(info.name) };
  }

  const load = async () => Promise.all((await allHypergraphs()).map(withFinding));
  const render = (all) =>
    all.length
      ? [h("h1", {}, "Hypergraphs"), h("div.tiles", {}, all.map(tile), canWrite() && dropZone())]
      : welcome(examples);
  return (await part(load, render, h("div.sections"))).element;
}

function tile(info) {
  const { name, state, finding } = info;
  const waiting =
    state === "updating" ? progress(name) : h("p", {}, info.error ?? counted(info.edgeCount, "hyperedge"));
  return h(
    "a.card.tile",
    { href: href({ name }) },
    h("div.row.spread", {}, h("h2", {}, h("bdi", {}, name)), stateBadge(info)),
    finding
      ? [h("p.headline", {}, finding.headline), vertexBar(finding), h("p", {}, finding.reduction)]
      : waiting,
    h("p.muted.fine", {}, computed(info), " · ", lagText(info)),
  );
}
