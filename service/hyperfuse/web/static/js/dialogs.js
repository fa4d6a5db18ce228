// What opens over a view: its Cypher, the export, and the question before a delete.

import { at, download, send } from "./api.js";
import { fill, h } from "./dom.js";
import { go } from "./route.js";
import { action, field, note, select, toast } from "./widgets.js";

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
  return action("quiet", "Cypher", () => {
    const code = h("pre", { tabindex: 0 }, cypher());
    const hint = h("p.muted", {}, "It runs as it is in any Neo4j client, or with hyperfuse query.");
    open("", "The Cypher behind this view", [code, hint], "Copy", () => copy(code));
  });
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

function open(size, title, content, verb, work) {
  const trouble = h("div", { hidden: true });
  async function confirm() {
    try {
      await work();
      dialog.close();
    } catch (error) {
      fill(trouble, note(error.message, "bad"));
      trouble.hidden = false;
    }
  }
  const buttons = h(
    "div.row",
    {},
    action("primary", verb, confirm),
    action("", "Cancel", () => dialog.close(), { autofocus: true }),
  );
  const body = h("div.stack", {}, h("h2", {}, title), content, trouble, buttons);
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
