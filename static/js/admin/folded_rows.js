// The lists below a zone's table. Each row is one line of words, which unfolds into its inputs.

import { fromTemplate, move } from "./binding.js";
import { changed, edit } from "./edit.js";

const opened = new WeakSet();

const chosen = (input) => (input.options ? input.selectedOptions[0].text : input.value);
const caption = (holder) => holder.firstChild.textContent.trim();

function said(holder) {
  if (holder.matches("fieldset")) {
    const codes = [...holder.querySelectorAll(":checked + .code")].map((code) => code.textContent);
    return codes.length ? `${holder.querySelector("legend").textContent} ${codes.join(" ")}` : "";
  }
  const input = holder.querySelector("input, select");
  if (!input.value) return "";
  if (holder.dataset.holds === "subfield") return `${caption(holder)} $${input.value}`;
  return "bare" in holder.dataset ? chosen(input) : `${caption(holder)} ${chosen(input)}`;
}

// A row in the words of its own inputs. `data-bare` leaves out an input's label, and `data-unsaid` the input.
function inWords(block) {
  const holders = block.querySelectorAll(".fields > :is(label, fieldset):not([hidden], [data-unsaid])");
  return [...holders].map(said).filter(Boolean).join(" · ");
}

// Shows the rows of `edit.value[group]`, and returns the function that draws them again.
// `fill(block, row)` ties a row's inputs, and `blank()` gives a new row.
export function foldedRows(group, { fill, blank, summary = inWords, added }) {
  const list = document.querySelector(`[data-rows=${group}]`);
  const adder = document.querySelector(`[data-add-row=${group}]`);
  const rows = () => edit.value[group] ?? [];
  const blockOf = (row) => list.children[rows().indexOf(row)];
  const draw = () => list.replaceChildren(...rows().map(rowBlock));

  function rowBlock(row) {
    const block = fromTemplate(document.querySelector(`template[data-row=${group}]`));
    const name = () => (block.querySelector("summary").textContent = summary(block, row));
    fill(block, row);
    name();
    block.open = opened.has(row);
    block.ontoggle = () => (block.open ? opened.add(row) : opened.delete(row));
    block.oninput = block.onchange = name;
    // The browser cannot point at a refused value that is folded away.
    block.addEventListener("invalid", () => (block.open = true), true);
    for (const button of block.querySelectorAll("[data-move]")) {
      button.onclick = () => {
        move(rows(), row, Number(button.dataset.move));
        changed();
        draw();
        blockOf(row).querySelector(`[data-move="${button.dataset.move}"]`).focus();
      };
    }
    block.querySelector("[data-remove]").onclick = () => {
      edit.value[group] = rows().filter((other) => other !== row);
      changed();
      block.remove();
      adder.focus();
    };
    return block;
  }

  adder.onclick = () => {
    const row = blank();
    edit.value[group] = [...rows(), row];
    opened.add(row);
    changed();
    (added ?? draw)();
    blockOf(row).querySelector("input, select").focus();
  };
  return draw;
}
