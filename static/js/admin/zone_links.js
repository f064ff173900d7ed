// The rows of a zone's link. The page says which fields each role reads.

import { bind } from "./binding.js";
import { changed } from "./edit.js";
import { foldedRows } from "./folded_rows.js";

function showFields(block, row) {
  const read = block.querySelector("[data-field=role]").selectedOptions[0].dataset.fields?.split(" ") ?? [];
  for (const input of block.querySelectorAll("[data-field]:not([data-field=role])")) {
    const isRead = read.includes(input.dataset.field);
    input.closest("label").hidden = !isRead;
    if (!isRead) {
      delete row[input.dataset.field];
      input.value = "";
    }
  }
}

function fill(block, row) {
  bind(block, row, (input) => {
    showFields(block, row);
    changed(input);
  });
  showFields(block, row);
}

// The first row makes the zone's other link settings relevant, so `added` draws those too.
export const linkRows = (added) => foldedRows("links", { fill, blank: () => ({ role: "target" }), added });
