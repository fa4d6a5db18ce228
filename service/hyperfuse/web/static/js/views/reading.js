// The form of reading options. It is built from what the service declares, and from the file's own columns.

import { fill, h } from "../dom.js";
import { asJson, capitalised } from "../format.js";
import { optionTitle } from "../options.js";
import { field, select } from "../widgets.js";

/** `declared` is the answer of `reading-options`. `onChange` is called whenever the values have changed. */
export function readingForm(declared, onChange) {
  const [main, rest] = [h("div.fields"), h("div.fields")];
  const more = h("details", {}, h("summary", {}, "More options"), rest);
  const element = h("div.stack", {}, main, more);
  const fieldsOf = ({ needs, takes }) => [...needs, ...takes];
  const layoutFields = new Set(declared.layouts.flatMap(fieldsOf));
  const values = {};
  let layout = declared.layouts[0];
  let file = { options: [], columns: [], sheets: [] }; // what `preview/rows` said

  function setLayout(next) {
    layout = next;
    for (const name of layoutFields) if (!fieldsOf(layout).includes(name)) delete values[name];
  }

  function set(name, value) {
    if (value === "") delete values[name];
    else values[name] = value;
    if (["format", "sheet", "header"].includes(name)) forgetColumns();
    if (name === "format") for (const other of Object.keys(values)) if (other !== name) delete values[other];
    onChange();
  }

  /** The columns' names change with the sheet and with the header. */
  function forgetColumns() {
    for (const { name, picks } of declared.items) if (picks?.startsWith("column")) delete values[name];
  }

  function draw() {
    const item = (name) => declared.items.find((each) => each.name === name);
    const offered = (names) =>
      names
        .filter((name) => name === "format" || file.options.includes(name))
        .map((name) => control(item(name)));
    const layouts = declared.layouts.filter(({ needs }) =>
      needs.every((name) => file.options.includes(name)),
    );
    const layoutList = select(
      "layout",
      layouts.map(({ name, title }) => [name, capitalised(title)]),
      layout.name,
      () => {
        setLayout(layouts[layoutList.selectedIndex]);
        draw();
        onChange();
      },
    );
    const others = declared.items.map(({ name }) => name).filter((name) => !layoutFields.has(name));
    if (layouts.length > 1) fill(main, field("Layout", layoutList), offered(fieldsOf(layout)));
    else fill(main, offered([...others, ...layoutFields]));
    fill(rest, layouts.length > 1 && offered(others));
    more.hidden = layouts.length <= 1;
  }

  function control(option) {
    const { name, type, help, example } = option;
    const [id, title] = [`option-${name}`, optionTitle(name)];
    if (type === "flag") {
      const onchange = ({ target }) => set(name, target.checked === option.default ? "" : target.checked);
      const box = h("input", { id, type: "checkbox", checked: values[name] ?? option.default, onchange });
      return h("label.check", { title: help }, box, title);
    }
    if (option.picks === "columns" && file.columns.length) return columnBoxes(option);
    const choices = choicesOf(option);
    const onchange = ({ target }) => set(name, target.value);
    const input = choices
      ? select(id, choices, values[name], onchange)
      : h("input", { id, value: values[name], placeholder: example, autocomplete: "off", onchange });
    input.title = help;
    return field(title, input);
  }

  function choicesOf({ name, picks, choices }) {
    const pairs = (texts) => texts.map((text) => [text, text]);
    if (name === "format")
      return [["", "Detect"], ...declared.formats.map(({ name, title }) => [name, title])];
    if (picks === "sheet") return [["", "The first"], ...pairs(file.sheets)];
    const texts = picks === "column" ? file.columns : (choices ?? []);
    const given = values[name] === undefined || texts.includes(values[name]) ? [] : [values[name]];
    return (
      texts.length > 0 && [
        ["", layout.needs.includes(name) ? "Choose…" : "None"],
        ...pairs([...texts, ...given]),
      ]
    );
  }

  /**
   * A box to tick for each column. The option's text is a CSV line, and can also be typed, as in
   * a=drug,b=drug.
   */
  function columnBoxes({ name, help }) {
    const quoted = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const typed = h("input", {
      id: `option-${name}`,
      value: values[name],
      placeholder: "All columns",
      title: help,
      "aria-label": "Columns, typed",
    });
    const isTicked = (column) =>
      !values[name] || `,${values[name]}=`.replaceAll("=", ",").includes(`,${quoted(column)},`);
    const boxes = file.columns.map((column) => h("input", { type: "checkbox", checked: isTicked(column) }));
    function onchange({ target }) {
      if (target !== typed)
        typed.value = file.columns
          .filter((_, at) => boxes[at].checked)
          .map(quoted)
          .join(",");
      set(name, typed.value);
      boxes.forEach((box, at) => (box.checked = isTicked(file.columns[at])));
    }
    const labelled = boxes.map((box, at) => h("label.check", {}, box, h("bdi", {}, file.columns[at])));
    return h(
      "fieldset.field",
      { onchange },
      h("legend", {}, optionTitle(name)),
      h("div.row.boxes", {}, labelled),
      typed,
    );
  }

  function chooseLayoutFor(names) {
    const takesAll = (each) =>
      names.every((name) => !layoutFields.has(name) || fieldsOf(each).includes(name));
    if (!takesAll(layout)) setLayout(declared.layouts.find(takesAll) ?? layout);
  }

  return {
    element,
    values,

    /**
     * A sentence that asks for the fields that the layout still needs, or false. The first layout needs none.
     */
    lacking() {
      const titles = layout.needs.filter((name) => !(name in values)).map(optionTitle);
      return (
        layout !== declared.layouts[0] &&
        titles.length > 0 &&
        `Choose the ${titles.join(" and the ").toLowerCase()}.`
      );
    },

    offers: (name) => name === "format" || file.options.includes(name),

    setFile({ options, columns, sheets }) {
      if (asJson(file) === asJson({ options, columns, sheets }) && main.hasChildNodes()) return;
      file = { options, columns, sheets };
      draw();
    },

    apply(suggestion) {
      if ("header" in suggestion) forgetColumns();
      chooseLayoutFor(Object.keys(suggestion));
      Object.assign(values, suggestion);
      draw();
      onChange();
    },

    /** Show an option's field, and give it the focus. */
    reveal(name) {
      chooseLayoutFor([name]);
      draw();
      const input = document.getElementById(`option-${name}`);
      more.open ||= rest.contains(input);
      input.focus();
      onChange();
    },
  };
}
