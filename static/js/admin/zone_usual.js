// What is usual in a zone, by type of record and of document.

import { bind, positionName, shown, ticks } from "./binding.js";
import { changed, edit } from "./edit.js";
import { foldedRows } from "./folded_rows.js";
import { RECORD_TYPES } from "./zone_rules.js";

export const DOCUMENT_TYPES = [...document.getElementById("document-types").options].map(({ value, text }) => [value, text]);
const NONE = "--";
const words = document.querySelector("[data-rows=usual]").dataset;

const rowsOf = (group) => edit.value[group] ?? [];
const subfields = () => rowsOf("subfields").filter((row) => row.code);

function summary(block, row) {
  const types = [row.record_types, row.document_types].map((codes) => codes?.join(" ")).filter(Boolean).join(" / ");
  const defaults = Object.entries(row.defaults ?? {}).map(([name, value]) => `${name} ${shown(value) || NONE}`).join(" ");
  return [types || words.all, row.starts && words.starts, row.subfields?.replace(/./g, "$$$& ").trim(), defaults].filter(Boolean).join(" · ");
}

function defaultInputs(row) {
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
      changed(input);
    };
    const label = Object.assign(document.createElement("label"), { className: "code", title: holder.label ?? "" });
    label.append(name, input);
    return label;
  });
}

function fill(block, row) {
  const codes = subfields().map(({ code, label }) => [code, label ?? ""]);
  const options = { record_types: RECORD_TYPES, document_types: DOCUMENT_TYPES, subfields: codes };
  bind(block, row, changed);
  for (const box of block.querySelectorAll("[data-set]")) {
    const field = box.dataset.set;
    box.closest("fieldset").hidden = !options[field].length;
    ticks(box, options[field], [...(row[field] ?? [])], (values) => {
      row[field] = field === "subfields" ? values.join("") : values;
      changed();
    });
  }
  block.querySelector(".usual-defaults").replaceChildren(...defaultInputs(row));
}

export const drawUsual = foldedRows("usual", { fill, blank: () => ({}), summary });
