// The O/A/F/C/I cells of a zone's table, chosen and filled as in a spreadsheet.

import { changed } from "./edit.js";

const grid = document.getElementById("grid");
const palette = [...document.querySelectorAll("[data-fill]")];
const NAMES = Object.fromEntries(palette.map(({ dataset }) => [dataset.fill, dataset.label]));
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export const columns = [...grid.querySelectorAll("[data-column]")].map((button) => button.dataset.column);

// Each line is { row, name, cells }. A place is [line, column]; the choice runs from `anchor` to `cursor`.
let lines = [];
let anchor = [0, 0];
let cursor = [0, 0];

const lastLine = () => lines.length - 1;
const lastColumn = columns.length - 1;
const clamped = ([line, column]) => [Math.max(0, Math.min(line, lastLine())), Math.max(0, Math.min(column, lastColumn))];
const span = (one, other) => Array.from({ length: Math.abs(one - other) + 1 }, (_, step) => Math.min(one, other) + step);
const chosen = () => span(anchor[0], cursor[0]).flatMap((line) => span(anchor[1], cursor[1]).map((column) => [line, column]));
const cellAt = ([line, column]) => lines[line].cells[column];

export const isCell = (element) => element.matches("#grid .status");

function placeOf(cell) {
  const line = lines.findIndex(({ cells }) => cells.includes(cell));
  return [line, lines[line].cells.indexOf(cell)];
}

function paint({ row, name, cells }, column) {
  const letter = row.statuses?.[columns[column]] ?? "";
  cells[column].textContent = cells[column].dataset.status = letter;
  cells[column].ariaLabel = `${name()} ${columns[column]} : ${NAMES[letter] ?? grid.dataset.unset}`;
}

// The line of cells for `row`. `name` gives the words that a screen reader says first.
export function newLine(row, name) {
  const cells = columns.map((_, column) => (
    Object.assign(document.createElement("button"), { type: "button", className: "status", tabIndex: column ? -1 : 0 })
  ));
  const line = { row, name, cells };
  columns.forEach((_, column) => paint(line, column));
  return line;
}

export function setLines(shown) {
  lines = shown;
  clearChoice();
}

function clearChoice() {
  for (const cell of grid.querySelectorAll(".chosen")) cell.classList.remove("chosen");
}

function choose(from, to = from, focus = to) {
  clearChoice();
  [anchor, cursor] = [clamped(from), clamped(to)];
  for (const place of chosen()) cellAt(place).classList.add("chosen");
  cellAt(clamped(focus)).focus();
}

export function chooseLine(row) {
  const line = lines.findIndex((each) => each.row === row);
  choose([line, lastColumn], [line, 0]);
}

const chooseColumn = (column, line = 0) => choose([lastLine(), column], [0, column], [line, column]);

function write([line, column], letter) {
  (lines[line].row.statuses ??= {})[columns[column]] = letter;
  paint(lines[line], column);
}

function fill(letter) {
  if (!grid.querySelector(".chosen")) return;
  const places = chosen();
  for (const place of places) write(place, letter);
  changed();
  const [line, column] = cursor;
  if (places.length > 1) return;
  choose(column < lastColumn || line === lastLine() ? [line, column + 1] : [line + 1, 0]);
}

grid.addEventListener("focusin", ({ target }) => {
  if (!isCell(target)) return clearChoice();
  const [line, column] = placeOf(target);
  if (!target.classList.contains("chosen")) choose([line, column]);
  return paint(lines[line], column); // its row may have been renamed
});

grid.addEventListener("mousedown", (event) => {
  if (!isCell(event.target) || event.button) return;
  event.preventDefault();
  choose(event.shiftKey ? anchor : placeOf(event.target), placeOf(event.target));
});

grid.addEventListener("mouseover", ({ target, buttons }) => {
  if (buttons === 1 && isCell(target) && isCell(document.activeElement)) choose(anchor, placeOf(target));
});

grid.tHead.addEventListener("click", ({ target }) => target.dataset.column && chooseColumn(columns.indexOf(target.dataset.column)));

grid.addEventListener("keydown", (event) => {
  if (!isCell(event.target) || event.altKey || event.metaKey) return;
  const { key, shiftKey, ctrlKey } = event;
  const [line, column] = cursor;
  const step = STEPS[key] ?? { Home: [0, -lastColumn], End: [0, lastColumn] }[key];
  if (step) {
    const to = [line + step[0], column + step[1]];
    choose(shiftKey ? anchor : to, to);
  } else if (key === " " && ctrlKey) chooseColumn(column, line);
  else if (key === " " && shiftKey) chooseLine(lines[line].row);
  else if (!ctrlKey && Object.hasOwn(NAMES, key.toUpperCase())) fill(key.toUpperCase());
  else return;
  event.preventDefault();
});

// Letters from a spreadsheet or a published table. Anything else, or a block that does not fit, changes nothing.
document.addEventListener("paste", (event) => {
  if (!isCell(document.activeElement)) return;
  const block = event.clipboardData.getData("text").toUpperCase().trim().split(/\r?\n/).map((text) => [...text.replace(/[\s;,]/g, "")]);
  const [top, left] = chosen()[0];
  const cells = block.flatMap((letters, line) => letters.map((letter, column) => [[top + line, left + column], letter]));
  const fits = cells.length && cells.every(([[line, column], letter]) => line <= lastLine() && column <= lastColumn && letter in NAMES);
  document.getElementById("paste-refused").hidden = Boolean(fits);
  if (!fits) return;
  for (const [place, letter] of cells) write(place, letter);
  changed();
  choose(cells.at(-1)[0], [top, left]);
});

for (const button of palette) {
  button.onmousedown = (event) => event.preventDefault();
  button.onclick = () => fill(button.dataset.fill);
}
