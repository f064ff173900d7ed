// The rows of a zone's link. The page says which fields each role reads.

import { bind, fromTemplate } from "./binding.js";
import { changed, edit } from "./edit.js";

const list = document.getElementById("link-rows");
const adder = document.getElementById("add-link-row");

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

function rowBlock(row) {
  const block = fromTemplate(document.getElementById("link-row"));
  bind(block, row, (input) => {
    showFields(block, row);
    changed(input);
  });
  showFields(block, row);
  block.querySelector("[data-remove]").onclick = () => {
    edit.value.links = edit.value.links.filter((other) => other !== row);
    changed();
    block.remove();
    adder.focus();
  };
  return block;
}

export const drawLinks = () => list.replaceChildren(...(edit.value.links ?? []).map(rowBlock));

export function onLinkAdded(redraw) {
  adder.onclick = () => {
    edit.value.links = [...(edit.value.links ?? []), { role: "target" }];
    changed();
    redraw();
    list.lastElementChild.querySelector("select").focus();
  };
}
