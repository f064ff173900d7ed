// The rows that place a zone in the ISBD description.

import { bind } from "./binding.js";
import { changed } from "./edit.js";
import { foldedRows } from "./folded_rows.js";

const NOTES_AREA = 7;

function fill(block, row) {
  bind(block, row, (input) => {
    if (row.order === null) delete row.order;
    changed(input);
  });
}

export const drawIsbd = foldedRows("isbd", { fill, blank: () => ({ area: NOTES_AREA }) });
