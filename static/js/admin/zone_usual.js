// What is usual in a zone, by type of record and of document.

import { bind, fromTemplate, move, positionName, shown, ticks } from "./binding.js";
import { changed, edit } from "./edit.js";
import { RECORD_TYPES } from "./zone_rules.js";

export const DOCUMENT_TYPES = [...document.getElementById("document-types").options].map(({ value, text }) => [value, text]);
const NONE = "--";
const list = document.getElementById("usual-rows");
const adder = document.getElementById("add-usual-row");
const opened = new WeakSet();

const rowsOf = (group) => edit.value[group] ?? [];
const subfields = () => rowsOf("subfields").filter((row) => row.code);

function summary(row) {
  const types = [row.record_types, row.document_types].map((codes) => codes?.join(" ")).filter(Boolean).join(" / ");
  const defaults = Object.entries(row.defaults ?? {}).map(([name, value]) => `${name} ${shown(value) || NONE}`).join(" ");
  return [types || list.dataset.all, row.starts && list.dataset.starts, defaults].filter(Boolean).join(" · ");
}

function defaultInputs(row, edited) {
  const holders = new Map([
    ...rowsOf("indicators").map((each) => [`~${each.number}`, each]),
    ...rowsOf("positions").map((each) => [positionName(each), each]),
    ...subfields().map((each) => [`$${each.code}`, each]),
  ]);
  return [...holders].map(([name, holder]) => {
    const held = row.defaults?.[name];
    const value = held === undefined ? "" : shown(held) || NONE;
    const placeholder = shown(holder.default ?? "");
    const input = Object.assign(document.createElement("input"), { className: "form-control code", value, placeholder });
    input.oninput = () => {
      row.defaults = { ...row.defaults, [name]: input.value === NONE ? "" : input.value.replaceAll("#", " ") };
      if (!input.value) delete row.defaults[name];
      edited(input);
    };
    const label = Object.assign(document.createElement("label"), { className: "code", title: holder.label ?? "" });
    label.append(name, input);
    return label;
  });
}

function rowBlock(row) {
  const block = fromTemplate(document.getElementById("usual-row"));
  const name = () => (block.querySelector("summary").textContent = summary(row));
  const edited = (input) => {
    name();
    changed(input);
  };
  const codes = subfields().map(({ code, label }) => [code, label ?? ""]);
  const options = { record_types: RECORD_TYPES, document_types: DOCUMENT_TYPES, subfields: codes };
  name();
  bind(block, row, edited);
  for (const box of block.querySelectorAll("[data-set]")) {
    const field = box.dataset.set;
    box.closest("fieldset").hidden = !options[field].length;
    ticks(box, options[field], [...(row[field] ?? [])], (values) => {
      row[field] = field === "subfields" ? values.join("") : values;
      edited();
    });
  }
  block.querySelector(".usual-defaults").replaceChildren(...defaultInputs(row, edited));
  block.open = opened.has(row);
  block.ontoggle = () => (block.open ? opened.add(row) : opened.delete(row));
  for (const button of block.querySelectorAll("[data-move]")) {
    button.onclick = () => {
      move(edit.value.usual, row, Number(button.dataset.move));
      redraw(row);
    };
  }
  block.querySelector("[data-remove]").onclick = () => {
    edit.value.usual = edit.value.usual.filter((other) => other !== row);
    redraw(row);
  };
  return block;
}

export const drawUsual = () => list.replaceChildren(...rowsOf("usual").map(rowBlock));

function redraw(row) {
  changed();
  drawUsual();
  (list.children[edit.value.usual.indexOf(row)]?.querySelector("summary") ?? adder).focus();
}

adder.onclick = () => {
  const row = {};
  edit.value.usual = [...rowsOf("usual"), row];
  opened.add(row);
  redraw(row);
};
