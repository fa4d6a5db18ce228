// What opens over a view: its Cypher, the terms, the settings, the export, and the question before a delete.

import { browserLink } from "./about.js";
import { at, download, get, send } from "./api.js";
import { fill, h } from "./dom.js";
import { inWords } from "./options.js";
import { recompute } from "./recompute.js";
import { go } from "./route.js";
import { TERMS } from "./terms.js";
import { action, field, note, prose, select, toast } from "./widgets.js";

const FORMATS = [
  ["hif", "HIF (JSON)"],
  ["csv", "CSV"],
  ["tsv", "TSV"],
  ["xlsx", "Excel"],
  ["parquet", "Parquet"],
  ["edgelist", "Edge list"],
];

/** `cypher` is a function, since a list's statement changes with its page. */
export function cypherButton(cypher) {
  return action("quiet", "Cypher", async () => {
    const code = h("pre", { tabindex: 0 }, cypher());
    const href = await browserLink(cypher());
    const hint = href
      ? h("a", { href, target: "_blank", rel: "noreferrer" }, "Open in Neo4j Browser ↗")
      : prose("Once `hyperfuse browser` has started Neo4j Browser, a link to it appears here.");
    const below = h("p.muted", {}, "It runs as it is in any Neo4j client. ", hint);
    open("", "The Cypher behind this view", [code, below], "Copy", () => copy(code));
  });
}

export function openTerms() {
  const entry = ([name, text]) => [h("dt", {}, name), h("dd", {}, text)];
  open("", "Terms", h("dl.pairs", { tabindex: 0, autofocus: true }, Object.entries(TERMS).map(entry)));
}

export async function openSettings(name) {
  const [info, properties] = await Promise.all([get(at(name)), get(at(name, "vertex-properties"))]);
  const sizes = select(
    "sizes",
    [
      ["apart", "Apart"],
      ["together", "Together"],
    ],
    info.sizes,
  );
  const minSize = h("input", { type: "number", min: 2, value: info.minSize });
  const nameProperty = h("input", { list: "properties", value: info.nameProperty, placeholder: "name" });
  const content = [
    h("div.fields", {}, field("Edge sizes", sizes), field("Least edge size", minSize)),
    h("p.muted", {}, TERMS.Sizes),
    field("The property that names a vertex", nameProperty),
    h(
      "datalist",
      { id: "properties" },
      properties.items.map((value) => h("option", { value })),
    ),
  ];
  open("small", "Settings", content, "Apply", () =>
    recompute(name, {
      sizes: sizes.value,
      minSize: minSize.value || null,
      nameProperty: nameProperty.value, // an empty one clears it
    }),
  );
}

export function openExport({ name }) {
  const what = select("what", [
    ["true", "The frames"],
    ["false", "The hypergraph"],
  ]);
  const format = select("format", FORMATS);
  const content = [
    h("div.fields", {}, field("What", what), field("Format", format)),
    h("p.muted", {}, "Only HIF keeps every id and attribute. A table of frames gives each vertex its class."),
  ];
  open("small", "Export", content, "Download", () => {
    return download(at(name, "export"), { frames: what.value, format: format.value });
  });
}

export function openDelete({ name, attachment }) {
  const loss = attachment
    ? "Its frames are removed. Your own graph stays."
    : "Its data and frames are removed for good.";
  open("small", `Delete ${name}?`, h("p", {}, loss), "Delete", async () => {
    await send("DELETE", at(name));
    go({});
  });
}

/** A dialog belongs to the view over which it was opened. */
export const closeDialogs = () => document.querySelectorAll("dialog").forEach((dialog) => dialog.close());

/** A dialog whose button `verb`, or Enter in a field, does `work`. With no verb, it can only be closed. */
function open(size, title, content, verb, work) {
  const trouble = h("div", { hidden: true });
  async function confirm() {
    try {
      await work();
      dialog.close();
    } catch (error) {
      fill(trouble, note(inWords({ text: error.message, options: error.options }), "bad"));
      trouble.hidden = false;
    }
  }
  const buttons = h(
    "div.row",
    {},
    verb && action("primary", verb, confirm, { type: "submit" }),
    action("", verb ? "Cancel" : "Close", () => dialog.close(), { autofocus: true }),
  );
  const form = { novalidate: true, onsubmit: (event) => event.preventDefault() };
  const body = h("form.stack", form, h("h2", {}, title), content, trouble, buttons);
  const dialog = h(`dialog.card.${size}`, { "aria-label": title, onclose: () => dialog.remove() }, body);
  document.body.append(dialog);
  dialog.showModal();
}

/** Browsers offer the clipboard only to localhost and to HTTPS. */
async function copy(code) {
  getSelection().selectAllChildren(code);
  if (navigator.clipboard) await navigator.clipboard.writeText(code.textContent);
  else if (!document.execCommand("copy")) throw new Error("The statement is selected: copy it by hand.");
  toast("Copied.");
}
