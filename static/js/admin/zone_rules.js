// The rules of a zone. The page holds a template of inputs for each kind, so no kind is named here.

import { bind, positionName, ticks } from "./binding.js";
import { changed, edit } from "./edit.js";
import { foldedRows } from "./folded_rows.js";

export const RECORD_TYPES = [...document.getElementById("record-types").options].map((option) => [option.value, option.text]);
const LENT = JSON.parse(document.getElementById("lent-positions").textContent);
const KINDS = new Map([...document.querySelectorAll("template[data-kind]")].map((kind) => [kind.dataset.kind, kind]));
const { newKind } = document.querySelector("[data-rows=rules]").dataset;

const rowsOf = (group) => edit.value[group] ?? [];
const partsOf = (rule) => [...(KINDS.get(rule.kind)?.content.children ?? [])];

function positionsOf(rule) {
  const subfield = rowsOf("subfields").find((row) => row.code === rule.subfield);
  return (LENT[subfield?.positions_from]?.[0] ?? subfield ?? edit.value).positions ?? [];
}

function offer(part, options, isChosen) {
  part.querySelector("select").replaceChildren(new Option(""), ...options);
  part.hidden = !options.length && !isChosen;
}

function drawValues(part, rule) {
  const aboutTypes = part.dataset.holds === "record_types";
  const holder = rule.indicator
    ? rowsOf("indicators").find((row) => row.number === rule.indicator)
    : positionsOf(rule).find((row) => positionName(row) === rule.position);
  const listed = (holder?.values ?? []).map((row) => [row.value, row.label ?? ""]);
  part.hidden = !(aboutTypes || holder || rule.values?.length);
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
    drawValues(part, rule);
  };
}

function drawPart(part, rule, redraw) {
  const { part: name, holds } = part.dataset;
  const row = "option" in part.dataset ? { ...rule.options } : rule;
  if (holds === "subfield") {
    const subfields = rowsOf("subfields").filter((each) => each.code);
    offer(part, subfields.map((each) => new Option(`$${each.code} ${each.label ?? ""}`, each.code)), row[name]);
  } else if (holds === "position") {
    offer(part, positionsOf(rule).map((each) => new Option(`${positionName(each)} ${each.label ?? ""}`, positionName(each))), row[name]);
  } else if (holds === "indicator") {
    part.hidden = !row[name] && rowsOf("positions").length > 0;
  } else if (part.matches("fieldset")) {
    drawValues(part, rule);
  }
  bind(part, row, (input) => {
    if (row !== rule) {
      rule.options = { ...rule.options, [name]: row[name] };
      if (!row[name]) delete rule.options[name];
    } else if (["subfield", "indicator", "position"].includes(holds)) {
      if (holds !== "subfield" || rule.position) delete rule.values;
      if (holds === "subfield") delete rule.position;
      redraw();
    }
    changed(input);
  });
}

function drawParts(block, rule) {
  for (const part of block.querySelectorAll("[data-part]")) part.remove();
  const parts = partsOf(rule).map((part) => document.importNode(part, true));
  block.querySelector(".fields").firstElementChild.after(...parts.filter((part) => !part.matches("fieldset")));
  block.querySelector(".fields").lastElementChild.before(...parts.filter((part) => part.matches("fieldset")));
  const redraw = () => parts.forEach((part) => drawPart(part, rule, redraw));
  redraw();
}

function fill(block, rule) {
  bind(block, rule, (input) => {
    if (input.dataset.field === "kind") {
      const kept = ["kind", "severity", "source", ...partsOf(rule).map((part) => part.dataset.part)];
      for (const name of Object.keys(rule)) if (name === "values" || !kept.includes(name)) delete rule[name];
      drawParts(block, rule);
    }
    changed(input);
  });
  drawParts(block, rule);
}

const blank = () => ({ kind: newKind, source: edit.value.source === "local" ? "" : "local" });

export const drawRules = foldedRows("rules", { fill, blank });
