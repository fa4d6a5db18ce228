// Recomputing a hypergraph's frames, perhaps with other settings.

import { at, send } from "./api.js";
import { counted } from "./format.js";
import { setNotices } from "./notices.js";
import { update } from "./parts.js";
import { toast } from "./widgets.js";

/** `settings` may hold `sizes`, `minSize` and `nameProperty`, which the hypergraph then remembers. */
export async function recompute(name, settings = {}) {
  try {
    const run = await send("POST", at(name, "recompute"), settings);
    setNotices(name, run.notes ?? []);
    if (run.writes) toast(`Computed ${counted(run.framesComputed, "frame")}.`);
    else toast(Object.keys(settings).length ? "Saved." : "The frames were already up to date.");
  } finally {
    update();
  }
}
