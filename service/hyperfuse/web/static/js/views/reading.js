// The form of reading options. It is built from what the service declares, and from the file's own columns.

import { fill, h } from "../dom.js";
import { asJson, capitalised } from "../format.js";
import { optionTitle } from "../options.js";
import { field, select } from "../widgets.js";

const LEFT_OUT = "ignoreColumns";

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
    if (["format", "sheet", "header", "headerRow"].includes(name)) forgetColumns();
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
    const all = [...new Set([...fieldsOf(layout), ...others])];
    const isMain = (name) => name === LEFT_OUT || (layoutFields.has(name) && item(name).picks !== "columns");
    if (layouts.length > 1) fill(main, field("Layout", layoutList), offered(all.filter(isMain)));
    else fill(main, offered([...others, ...layoutFields]));
    fill(rest, layouts.length > 1 && offered(all.filter((name) => !isMain(name))));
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
    // `columns` is typed, since it can also say which columns hold one kind of thing: a=drug,b=drug.
    if (option.picks === "columns" && name !== "columns" && file.columns.length) return columnBoxes(option);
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

  /** A box for each column. The option lists the ticked ones as a CSV line, or for `LEFT_OUT` the others. */
  function columnBoxes({ name, help }) {
    const listsTicked = name !== LEFT_OUT;
    const boxes = file.columns.map((_, at) =>
      h("input", {
        type: "checkbox",
        id: `option-${name}${at || ""}`,
        checked: isListed(name, at) === listsTicked,
      }),
    );
    function onchange() {
      const listed = boxes.flatMap((box, at) => (box.checked === listsTicked ? [cell(at)] : []));
      set(name, listed.join(","));
    }
    const labelled = boxes.map((box, at) => h("label.check", {}, box, h("bdi", {}, file.columns[at])));
    return h(
      "fieldset.field",
      { onchange, title: listsTicked && help },
      h("legend", {}, listsTicked ? optionTitle(name) : "Columns to read"),
      h("div.row.boxes", {}, labelled),
    );
  }

  /** A column as an option's list spells it: by its name, or by its number if the name does not single it out. */
  function cell(at) {
    const text = file.columns[at].trim();
    if (!text || file.columns.filter((other) => other.trim() === text).length > 1) return String(at + 1);
    return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  const isListed = (name, at) => `,${values[name] ?? ""},`.includes(`,${cell(at)},`);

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
      const isEmpty = file.columns.length > 0 && file.columns.every((_, at) => isListed(LEFT_OUT, at));
      if (isEmpty) return "Tick at least one column.";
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
      if ("header" in suggestion || "headerRow" in suggestion) forgetColumns();
      chooseLayoutFor(Object.keys(suggestion));
      Object.assign(values, suggestion);
      draw();
      more.open ||= Object.keys(suggestion).some((name) => rest.querySelector(`#option-${name}`));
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
