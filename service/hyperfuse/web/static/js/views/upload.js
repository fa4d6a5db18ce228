// Adding a hypergraph: drop a file, see its rows and how it is read, adjust that, and load it.

import { canWrite } from "../about.js";
import { get, send } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, label, naming, number } from "../format.js";
import { applyText, inWords, optionTitle, suggestions } from "../options.js";
import { current, go, reload } from "../route.js";
import { action, advice, card, empty, note, table } from "../widgets.js";
import { readingForm } from "./reading.js";
import { formData, storeForm } from "./storing.js";

const MOST_MEMBERS = 12;
const MOST_EDGES = 3;
const MOST_ROWS = 6;
const MOST_COLUMNS = 30;
const ROLES = {
  edgeColumn: "hyperedge",
  vertexColumn: "vertex",
  membersColumn: "members",
  idColumn: "id",
  countColumn: "count",
  nameColumn: "name",
};

let chosen = null; // the file, until it is loaded

function choose(file) {
  if (!file || !canWrite()) return;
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
    h("span.muted", {}, "CSV, Excel, Parquet, an edge list, HIF, RDF and more"),
  );
}

export async function upload() {
  const title = h("h1", {}, "Add a hypergraph");
  if (!canWrite()) return [title, note("This token can only read.")];
  return [title, chosen ? steps(chosen, await get("reading-options")) : dropZone()];
}

function steps(file, declared) {
  const rows = h("div.stack");
  const result = h("div.stack", { "aria-live": "polite" }, empty("Reading…"));
  const options = readingForm(declared, preview);
  const storing = storeForm(file, options, {
    explained,
    onFraming: preview,
    onLoaded: () => (chosen = null),
    isNew: (note) => !result.textContent.includes(advice(inWords(note)).textContent),
  });
  let latest;

  async function preview() {
    const call = (latest = {});
    result.ariaBusy = "true";
    const cells = await send("POST", "preview/rows", {}, formData(file, options.values)).catch(() => null);
    if (call !== latest) return;
    options.setFile(cells ?? { options: declared.items.map(({ name }) => name), columns: [], sheets: [] });
    fill(rows, cells?.columns.length > 0 && rowsTable(cells, options.values));
    const lacking = options.lacking();
    const shown = lacking
      ? empty(lacking)
      : await send("POST", "preview", {}, formData(file, options.values, storing.framing())).then(
          (read) => summary(read, explained),
          (error) => explained({ text: error.message, options: error.options }, "bad"),
        );
    if (call !== latest) return;
    fill(result, shown);
    result.ariaBusy = "false";
  }

  /**
   * A note, with a button that applies the values that it suggests, and one for each option that it only
   * names.
   */
  function explained({ text, options: named = [] }, tone) {
    const formOf = (name) => [options, storing].find((form) => form.offers(name));
    const usable = named.filter(({ name }) => formOf(name));
    const sets = suggestions(usable);
    function apply(values) {
      for (const form of [storing, options])
        form.apply(Object.fromEntries(Object.entries(values).filter(([name]) => form.offers(name))));
    }
    const others = [...new Set(usable.map(({ name }) => name))].filter((name) => !(name in (sets[0] ?? {})));
    const buttons = [
      sets.map((values) => action("small.primary", applyText(values), () => apply(values))),
      others.map((name) =>
        action("small", `Set ${optionTitle(name).toLowerCase()}`, () => formOf(name).reveal(name)),
      ),
    ];
    return advice(inWords({ text, options: named }), usable.length > 0 && h("div.row", {}, buttons), tone);
  }

  preview();
  return h(
    "div.halves.tops",
    {},
    card("The file", h("bdi.muted", {}, file.name), options.element, rows),
    h("div.sections", {}, card("How it was read", [], result), card("Store it", [], storing.element)),
  );
}

function rowsTable({ columns, rows, rowCount }, values) {
  const column = (name, at) => {
    const role = Object.keys(ROLES).find((option) => values[option] === name);
    const title = [h("bdi", {}, name), role && [" ", h("span.badge.partial", {}, ROLES[role])]];
    return [title, (row) => h("bdi", {}, row[at] ?? ""), role ? "chosen.cell" : "cell"];
  };
  const shown = rows.slice(0, MOST_ROWS);
  const cut =
    columns.length > MOST_COLUMNS ? `, and ${MOST_COLUMNS} of ${number(columns.length)} columns` : "";
  return [
    table(columns.slice(0, MOST_COLUMNS).map(column), shown),
    h(
      "p.muted",
      {},
      `The first ${rowCount ? `${shown.length} of ${counted(rowCount, "row")}` : "rows"}${cut}.`,
    ),
  ];
}

function summary({ reading, vertexCount, edgeCount, edges, names }, explained) {
  const named = naming(names);
  const members = ({ members }) =>
    h(
      "div.chips",
      {},
      members.slice(0, MOST_MEMBERS).map((id) => h("span.chip", {}, h("bdi", {}, label(named(id))))),
      members.length > MOST_MEMBERS && h("span.muted", {}, `+ ${members.length - MOST_MEMBERS} more`),
    );
  const counts = `${counted(vertexCount, "vertex")} and ${counted(edgeCount, "hyperedge")}`;
  const columns = [
    ["Hyperedge", (edge) => h("bdi", {}, label(edge))],
    ["Members", members],
  ];
  return [
    h("p", {}, h("strong", {}, counts), `, read as: ${reading.description}.`),
    reading.notes.map((each) => explained(each)),
    edges.length > 0 && table(columns, edges.slice(0, MOST_EDGES)),
  ];
}
