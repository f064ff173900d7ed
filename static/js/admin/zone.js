// The page of one zone.

import { start } from "./edit.js";
import { drawGrid } from "./grid.js";
import { isCell } from "./statuses.js";
import { drawSettings } from "./zone_settings.js";

// The choices below the table are made of its rows.
const grid = document.getElementById("grid");
for (const type of ["input", "click", "keydown"]) {
  grid.addEventListener(type, ({ target }) => isCell(target) || drawSettings());
}

const preview = document.getElementById("preview");
for (const type of ["htmx:responseError", "htmx:sendError"]) {
  preview.addEventListener(type, () => preview.replaceChildren(preview.dataset.failure));
}

start(() => {
  drawGrid();
  drawSettings();
});
