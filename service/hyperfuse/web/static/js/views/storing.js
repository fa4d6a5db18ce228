// The form that stores an uploaded file under a name.

import { send } from "../api.js";
import { fill, h } from "../dom.js";
import { counted } from "../format.js";
import { setNotices } from "../notices.js";
import { MODES } from "../options.js";
import { go } from "../route.js";
import { field, select, toast } from "../widgets.js";

/**
 * `options` is the form of reading options, and `explained` shows an error with its buttons. `onFraming` is
 * called when a field changes that the preview depends on, and `onLoaded` once the file is stored. `isNew`
 * tells the notes that the preview has not shown.
 */
export function storeForm(file, options, { explained, onFraming, onLoaded, isNew }) {
  const stem = file.name.replace(/(\.hif)?\.\w+(\.(gz|bz2|xz|zst|zip))?$/i, "");
  const inputs = {
    name: h("input", { required: true, maxlength: 200, value: stem }),
    mode: select("mode", Object.entries(MODES)),
    sizes: select(
      "sizes",
      [
        ["", "Default"],
        ["apart", "Apart"],
        ["together", "Together"],
      ],
      "",
      onFraming,
    ),
    minSize: h("input", { type: "number", min: 2, placeholder: 3, onchange: onFraming }),
  };
  const valuesOf = (...names) => Object.fromEntries(names.map((name) => [name, inputs[name].value.trim()]));
  const button = h("button.primary", {}, "Load");
  const trouble = h("div", { hidden: true });

  async function submit(event) {
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    Object.assign(button, { ariaDisabled: "true", textContent: "Loading…" });
    try {
      if (!inputs.name.value.trim()) throw new Error("Give the hypergraph a name.");
      if (options.lacking()) throw new Error(options.lacking());
      const loaded = await send(
        "POST",
        "hypergraphs",
        {},
        formData(file, options.values, valuesOf(...Object.keys(inputs))),
      );
      onLoaded();
      setNotices(loaded.name, loaded.reading.notes.filter(isNew));
      toast(`Loaded ${counted(loaded.edgeCount, "hyperedge")} into ${loaded.name}.`);
      if (element.isConnected) go({ name: loaded.name });
    } catch (error) {
      const isTaken = error.word === "conflict" && inputs.mode.value === "create" && error.options.length > 0;
      const text = isTaken ? "That name is taken. Choose another, or say what to do with it." : error.message;
      fill(trouble, explained({ text, options: error.options }, "bad"));
      trouble.hidden = false;
      Object.assign(button, { ariaDisabled: "false", textContent: "Load" });
    }
  }

  const element = h(
    "form.stack",
    { onsubmit: submit, oninput: () => (trouble.hidden = true), novalidate: true },
    h(
      "div.fields",
      {},
      field("Name", inputs.name),
      field("If the name is taken", inputs.mode),
      field("Edge sizes", inputs.sizes),
      field("Least edge size", inputs.minSize),
    ),
    trouble,
    h("div.row", {}, button, h("a.button", { href: "#" }, "Cancel")),
  );
  return {
    element,
    framing: () => valuesOf("minSize"),
    offers: (name) => name in inputs,
    apply(values) {
      for (const [name, value] of Object.entries(values)) inputs[name].value = value;
      if (trouble.contains(document.activeElement)) button.focus();
      trouble.hidden = true;
    },
    reveal: (name) => inputs[name].focus(),
  };
}

export function formData(file, ...groups) {
  const data = new FormData();
  for (const [name, value] of groups.flatMap(Object.entries)) if (value !== "") data.set(name, value);
  data.set("file", file);
  return data;
}
