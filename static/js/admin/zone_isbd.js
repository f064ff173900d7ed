// The rows that place a zone in the ISBD description.

import { bind, fromTemplate } from "./binding.js";
import { changed, edit } from "./edit.js";

const NOTES_AREA = 7;
const list = document.getElementById("isbd-rows");
const adder = document.getElementById("add-isbd-row");

function rowBlock(row) {
  const block = fromTemplate(document.getElementById("isbd-row"));
  bind(block, row, (input) => {
    if (row.order === null) delete row.order;
    changed(input);
  });
  block.querySelector("[data-remove]").onclick = () => {
    edit.value.isbd = edit.value.isbd.filter((other) => other !== row);
    changed();
    block.remove();
    adder.focus();
  };
  return block;
}

export const drawIsbd = () => list.replaceChildren(...(edit.value.isbd ?? []).map(rowBlock));

adder.onclick = () => {
  edit.value.isbd = [...(edit.value.isbd ?? []), { area: NOTES_AREA }];
  changed();
  drawIsbd();
  list.lastElementChild.querySelector("select").focus();
};
