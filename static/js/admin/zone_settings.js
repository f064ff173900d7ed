// What a zone's page has below its table: record types, help, indexing, authority link and rules.

import { bind, fromTemplate, positionName, ticks } from "./binding.js";
import { changed, edit } from "./edit.js";

const settings = document.getElementById("settings");
const rules = document.getElementById("rules");
const RECORD_TYPES = [...document.getElementById("record-types").options].map((option) => [option.value, option.text]);

// The fields that each kind of rule reads.
const PARTS = {
  subfield_needs_indicator: ["subfield", "indicator", "values"],
  subfield_required_with_zone: ["subfield", "other_tag"],
  parallel_forms: ["subfield"],
  repeats_only_as_parallel: ["subfield"],
  change_needs_subfield: ["subfield"],
  zone_expected: ["values"],
  needs_zone: ["other_tag", "indicator", "position", "values"],
  loaded_only_in: ["values"],
  final_punctuation: [],
};

const rowsOf = (group) => edit.value[group] ?? [];
const subfields = () => rowsOf("subfields").filter((row) => row.code).map((row) => [row.code, row.label ?? ""]);
const positions = () => rowsOf("positions").map((row) => [positionName(row), row.label ?? ""]);

function offerRows(container) {
  for (const select of container.querySelectorAll("[data-options]")) {
    const [prefix, rows] = select.dataset.options === "subfields" ? ["$", subfields()] : ["", positions()];
    select.replaceChildren(new Option(""), ...rows.map(([name, label]) => new Option(`${prefix}${name} ${label}`, name)));
  }
}

function showRelevant() {
  for (const part of settings.querySelectorAll("[data-if]")) {
    part.hidden = !part.dataset.if.split(" ").some((field) => edit.value[field]);
  }
}

function drawValues(block, rule) {
  const aboutTypes = !PARTS[rule.kind].includes("indicator");
  const holder = rule.indicator
    ? rowsOf("indicators").find((row) => row.number === rule.indicator)
    : rowsOf("positions").find((row) => positionName(row) === rule.position);
  const listed = (holder?.values ?? []).map((row) => [row.value, row.label ?? ""]);
  const part = block.querySelector("[data-part=values]");
  part.hidden = !PARTS[rule.kind].includes("values") || !(aboutTypes || holder || rule.values?.length);
  part.querySelector("[data-about=types]").hidden = !aboutTypes;
  part.querySelector("[data-about=values]").hidden = aboutTypes;
  ticks(part.querySelector("[data-set]"), aboutTypes ? RECORD_TYPES : listed, rule.values ?? [], (values) => {
    rule.values = values;
    changed();
  });
  const other = part.querySelector(".other-value");
  other.hidden = aboutTypes || (listed.length > 0 && !holder.partial && !holder.code_list);
  other.onchange = () => {
    rule.values = [...new Set([...(rule.values ?? []), other.value.replaceAll("#", " ")])].filter(Boolean);
    other.value = "";
    changed();
    drawValues(block, rule);
  };
}

function drawRule(block, rule) {
  offerRows(block);
  for (const part of block.querySelectorAll("[data-part]")) {
    const field = part.dataset.part;
    const lacking = { indicator: rowsOf("positions").length, position: !rowsOf("positions").length }[field];
    part.hidden = !rule[field] && (!PARTS[rule.kind].includes(field) || Boolean(lacking));
  }
  drawValues(block, rule);
  bind(block, rule, (input) => {
    const field = input.dataset.field;
    if (["kind", "indicator", "position"].includes(field)) {
      delete rule.values;
      for (const unread of ["subfield", "indicator", "position", "other_tag"]) {
        if (!PARTS[rule.kind].includes(unread)) delete rule[unread];
      }
      drawRule(block, rule);
    }
    changed(input);
  });
  block.querySelector("[data-remove]").onclick = () => {
    edit.value.rules = rowsOf("rules").filter((other) => other !== rule);
    changed();
    block.remove();
    document.getElementById("add-rule").focus();
  };
  return block;
}

const ruleBlock = (rule) => drawRule(fromTemplate(document.getElementById("rule")), rule);

export function drawSettings() {
  const table = edit.value;
  offerRows(settings);
  bind(settings, table, (input) => {
    if (input.dataset.field === "link_type") followLinkType(table);
    showRelevant();
    changed(input);
  });
  for (const box of settings.querySelectorAll("[data-set]")) {
    const field = box.dataset.set;
    const isList = field === "record_types";
    ticks(box, isList ? RECORD_TYPES : subfields(), [...(table[field] ?? [])], (values) => {
      table[field] = isList ? values : values.join("");
      changed();
    });
  }
  showRelevant();
  rules.replaceChildren(...rowsOf("rules").map(ruleBlock));
}

function followLinkType(table) {
  if (table.link_type) table.transferred = true;
  else delete table.link_subfield;
  drawSettings();
}

document.getElementById("add-rule").onclick = () => {
  const rule = { kind: Object.keys(PARTS)[0], source: edit.value.source === "local" ? "" : "local" };
  edit.value.rules = [...rowsOf("rules"), rule];
  changed();
  rules.appendChild(ruleBlock(rule)).querySelector("select").focus();
};
