// What stands above every view of one hypergraph.

import { at, send } from "../api.js";
import { openDelete, openExport } from "../dialogs.js";
import { h } from "../dom.js";
import { counted } from "../format.js";
import { href, reload } from "../route.js";
import { action, badge, note, toast } from "../widgets.js";
import { origin } from "./home.js";

export function heading(info, route) {
  const { name } = info;
  const title = h(
    "div.row",
    {},
    h("h1", {}, h("bdi", {}, name)),
    badge(info.state),
    h("span.muted", {}, origin(info)),
  );
  const actions = h(
    "div.row",
    {},
    action("", "Recompute", () => recompute(name), { id: "recompute" }),
    action("", "Export", () => openExport(info), { id: "export" }),
    action("danger", "Delete", () => openDelete(info), { id: "delete" }),
  );
  const onVertices = ["vertices", "proof"].includes(route.view);
  const tab = (text, to, here) =>
    h("a", { id: `tab-${text}`, href: href(to), "aria-current": here && "page" }, text);
  const tabs = [
    tab("Frames", { name }, !onVertices),
    tab("Vertices", { view: "vertices", name }, onVertices),
  ];
  return [
    h("div.row.spread", {}, title, actions),
    h("nav.tabs", { "aria-label": "Views" }, h("a", { href: "#" }, "← All"), tabs),
    info.error && note(info.error, "bad"),
    info.state === "updating" && note("The frames are being brought up to date. Only whole ones are shown."),
  ];
}

async function recompute(name) {
  try {
    const run = await send("POST", at(name, "recompute"));
    toast(
      run.writes
        ? `Computed ${counted(run.framesComputed, "frame")}.`
        : "The frames were already up to date.",
    );
  } finally {
    reload();
  }
}
