// What a zone's page has below its table: record types, help, indexing and link.

import { bind, ticks } from "./binding.js";
import { changed, edit } from "./edit.js";
import { drawIsbd } from "./zone_isbd.js";
import { linkRows } from "./zone_links.js";
import { drawRules, RECORD_TYPES } from "./zone_rules.js";
import { DOCUMENT_TYPES, drawUsual } from "./zone_usual.js";

const settings = document.getElementById("settings");
const ownFields = settings.querySelectorAll("section > .fields");
const drawLinks = linkRows(drawSettings);

const rowsOf = (group) => edit.value[group] ?? [];
const subfields = () => rowsOf("subfields").filter((row) => row.code).map((row) => [row.code, row.label ?? ""]);

function offerRows(container) {
  for (const select of container.querySelectorAll("[data-options]")) {
    select.replaceChildren(new Option(""), ...subfields().map(([code, label]) => new Option(`$${code} ${label}`, code)));
  }
}

function showRelevant() {
  for (const part of settings.querySelectorAll("[data-if]")) {
    part.hidden = !part.dataset.if.split(" ").some((field) => edit.value[field]);
  }
}

export function drawSettings() {
  const table = edit.value;
  offerRows(settings);
  for (const fields of ownFields) {
    bind(fields, table, (input) => {
      if (input.dataset.field === "link_type") followLinkType(table, input.selectedOptions[0]);
      showRelevant();
      changed(input);
    });
  }
  if (table.documented_for?.length) document.getElementById("limited-origin").open = true;
  for (const box of settings.querySelectorAll("section > .fields [data-set]")) {
    const field = box.dataset.set;
    const manuals = [...new Map([...DOCUMENT_TYPES, ...RECORD_TYPES])];
    const types = { record_types: RECORD_TYPES, documented_for: manuals }[field];
    ticks(box, types ?? subfields(), [...(table[field] ?? [])], (values) => {
      table[field] = types ? values : values.join("");
      changed();
    });
  }
  showRelevant();
  drawUsual();
  drawIsbd();
  drawLinks();
  drawRules();
}

function followLinkType(table, option) {
  // The second group of types is that of bibliographic records, which have no heading to transfer.
  if (option.matches("optgroup + optgroup > option")) table.link_kind ||= "record";
  else if (table.link_type) table.transferred = true;
  else if (!table.links?.length) delete table.link_subfield;
  drawSettings();
}
