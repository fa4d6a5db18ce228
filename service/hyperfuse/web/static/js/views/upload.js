// Adding a hypergraph: drop a file, see how it is read, adjust that, and load it.

import { send } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, idText } from "../format.js";
import { current, go, reload } from "../route.js";
import { card, empty, field, note, select, table, toast } from "../widgets.js";

const FORMATS = ["edgelist", "csv", "tsv", "xlsx", "parquet", "hif", "xgi", "hmetis", "obj"];
const MOST_MEMBERS = 12;

let chosen = null; // the file, until it is loaded

function choose(file) {
  if (!file) return;
  chosen = file;
  if (current().view === "upload") reload();
  else go({ view: "upload" });
}

/** A file may be dropped anywhere on the page. */
export function acceptDrops() {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") choose(event.dataTransfer.files[0]);
    });
  }
}

export function dropZone() {
  return h(
    "label.drop",
    {},
    h("input", { id: "file", type: "file", onchange: ({ target }) => choose(target.files[0]) }),
    h("strong", {}, "Drop a file here, or choose one"),
    h("span.muted", {}, "An edge list, CSV, Excel, Parquet, HIF, hMETIS or OBJ"),
  );
}

export function upload() {
  return [h("h1", {}, "Add a hypergraph"), chosen ? steps(chosen) : dropZone()];
}

function steps(file) {
  const result = h("div.stack", { "aria-live": "polite" });
  const options = h(
    "form.fields",
    { onchange: preview, onsubmit: (event) => event.preventDefault() },
    optionFields(),
  );
  let latest;

  async function preview() {
    const call = (latest = {});
    fill(result, empty("Reading…"));
    const shown = await send("POST", "preview", {}, formData(file, options)).then(summary, (error) =>
      note(error.message, "bad"),
    );
    if (call === latest) fill(result, shown);
  }

  preview();
  const hint =
    "In a table, name the columns that make a row a hyperedge, or the two that make it a membership.";
  return h(
    "div.halves",
    {},
    card("How it was read", h("bdi.muted", {}, file.name), result),
    h(
      "div.stack",
      {},
      card("Reading options", [], options, h("p.muted", {}, hint)),
      card("Store it", [], loadForm(file, options)),
    ),
  );
}

function optionFields() {
  const text = (name, placeholder) => h("input", { name, placeholder, autocomplete: "off" });
  return [
    field("Columns", text("columns", "a,b,c")),
    field("Edge column", text("edgeColumn")),
    field("Vertex column", text("vertexColumn")),
    field("Format", select("format", [["", "Detect"], ...FORMATS.map((name) => [name, name])])),
    field(
      "First row",
      select("header", [
        ["", "Is a header"],
        ["false", "Is data"],
      ]),
    ),
    field("Delimiter", text("delimiter", "Detect")),
    field("Encoding", text("encoding", "Detect")),
    field("Sheet", text("sheet", "First")),
    field("Least edge size", h("input", { name: "minSize", type: "number", min: 2, placeholder: 3 })),
  ];
}

function summary({ reading, vertexCount, edgeCount, edges }) {
  const members = ({ members }) =>
    h(
      "div.chips",
      {},
      members.slice(0, MOST_MEMBERS).map((id) => h("span.chip", {}, h("bdi", {}, idText(id)))),
      members.length > MOST_MEMBERS && h("span.muted", {}, `and ${members.length - MOST_MEMBERS} more`),
    );
  return [
    h(
      "p",
      {},
      h("strong", {}, `${counted(vertexCount, "vertex")} and ${counted(edgeCount, "hyperedge")}`),
      `, read as: ${reading.description}.`,
    ),
    reading.assumptions.map((assumption) => note(assumption)),
    edges.length > 0 &&
      table(
        [
          ["Hyperedge", ({ id }) => h("bdi", {}, idText(id))],
          ["Members", members],
        ],
        edges,
      ),
  ];
}

function loadForm(file, options) {
  const name = h("input", {
    name: "name",
    required: true,
    maxlength: 200,
    value: file.name.replace(/(\.hif)?\.\w+(\.gz)?$/i, ""),
  });
  const mode = select("mode", [
    ["create", "Stop"],
    ["append", "Append to it"],
    ["replace", "Replace it"],
  ]);
  const button = h("button.primary", {}, "Load");
  const trouble = h("div");

  async function submit(event) {
    event.preventDefault();
    Object.assign(button, { disabled: true, textContent: "Loading…" });
    try {
      const loaded = await send("POST", "hypergraphs", {}, formData(file, options, form));
      chosen = null;
      toast(`Loaded ${counted(loaded.edgeCount, "hyperedge")} into ${loaded.name}.`);
      if (form.isConnected) go({ name: loaded.name });
    } catch (error) {
      fill(trouble, note(error.message, "bad"));
      Object.assign(button, { disabled: false, textContent: "Load" });
    }
  }

  const fields = h("div.fields", {}, field("Name", name), field("If the name is taken", mode));
  const form = h(
    "form.stack",
    { onsubmit: submit },
    fields,
    trouble,
    h("div.row", {}, button, h("a.button", { href: "#" }, "Cancel")),
  );
  return form;
}

function formData(file, ...forms) {
  const data = new FormData();
  for (const [name, value] of forms.flatMap((form) => [...new FormData(form)]))
    if (value) data.set(name, value);
  data.set("file", file);
  return data;
}
