// The rows of a zone's table: drawing, adding, moving and removing them.

import { bind, fromTemplate, move, rowAction } from "./binding.js";
import { changed, edit } from "./edit.js";
import { addLine, chooseLine, clearLines, columns } from "./statuses.js";

const body = document.querySelector("#grid tbody");
const CHILDREN = { indicators: "values", subfields: "positions", positions: "values" };
const FOCUSABLE = "input, select, button";
const DETAILS = ["code_list", "default", "length", "positions_from", "check_digit", "role", "partial", "transferred_only", "obsolete"];

const expanded = new WeakSet();
// Each <tr> -> { row, group, parent }.
let entries = new Map();
let drawnAsControl;

const isControl = () => /^(00|LDR)/.test(edit.value.tag);

function part(id, group) {
  const line = fromTemplate(document.getElementById(id));
  for (const each of line.querySelectorAll("[data-for]")) {
    if (!each.dataset.for.split(" ").includes(group)) each.remove();
  }
  return line;
}

function addRow(row, group, parent, depth) {
  const line = part("row", group);
  Object.assign(line.dataset, { group, depth });
  bind(line, row, changed);
  const name = line.querySelector(".row-name");
  line.lastElementChild.before(...addLine(row, () => `${name.querySelector("input, select").value} ${row.label ?? ""}`));
  const details = line.querySelector("[data-action=details]");
  details.ariaExpanded = expanded.has(row);
  details.classList.toggle("filled", DETAILS.some((field) => row[field]));
  if (row.positions_from) line.querySelector("[data-group=positions]").remove();
  entries.set(line, { row, group, parent });
  if (expanded.has(row)) {
    const more = part("row-details", group);
    bind(more, row, changed);
    entries.set(more, null);
  }
  for (const child of row[CHILDREN[group]] ?? []) addRow(child, CHILDREN[group], row, depth + 1);
}

export function drawGrid() {
  const table = edit.value;
  const focused = [...body.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  entries = new Map();
  drawnAsControl = isControl();
  clearLines();
  addRow(table, "zone", null, 0);
  for (const group of ["indicators", "positions", "subfields"]) {
    const rows = table[group] ?? [];
    if (!rows.length && drawnAsControl !== (group === "positions")) continue;
    const heading = part("row-heading", group);
    heading.querySelector("button").hidden = group === "indicators" && rows.length > 1;
    entries.set(heading, { row: table });
    for (const row of rows) addRow(row, group, table, 1);
  }
  body.replaceChildren(...entries.keys());
  body.querySelectorAll(FOCUSABLE)[focused]?.focus();
}

function blankRow(group, parent) {
  const siblings = parent[group];
  const start = Math.max(-1, ...siblings.map((row) => row.end ?? -1)) + 1;
  const cells = {
    indicators: { number: siblings.some((row) => row.number === 1) ? 2 : 1 },
    subfields: { code: "", repeatable: false },
    positions: { start, end: start },
    values: { value: "" },
  }[group];
  const statuses = Object.fromEntries(columns.map((column) => [column, parent.statuses?.[column] === "I" ? "I" : "A"]));
  return { ...cells, statuses, source: edit.value.source === "local" ? "" : "local" };
}

function insert(parent, group, index) {
  parent[group] ??= [];
  const row = blankRow(group, parent);
  parent[group].splice(index ?? parent[group].length, 0, row);
  return row;
}

const lineOf = (row) => [...entries].find(([, entry]) => entry?.row === row)?.[0];

function act(event, action) {
  const line = event.target.closest("tr");
  if (!action || !entries.get(line)) return;
  event.preventDefault();
  const { row, group, parent } = entries.get(line);
  if (action === "select") return chooseLine(row);
  let [focusRow, focusRank] = [row, [...line.querySelectorAll(FOCUSABLE)].indexOf(event.target)];
  if (action === "details") {
    if (!expanded.delete(row)) expanded.add(row);
  } else if (action === "add") {
    [focusRow, focusRank] = [insert(row, event.target.dataset.group), 0];
  } else if (!parent) {
    return undefined;
  } else if (action === "insert") {
    const added = group === "indicators" ? insert(row, "values") : insert(parent, group, parent[group].indexOf(row) + 1);
    [focusRow, focusRank] = [added, 0];
  } else if (action === "remove") {
    const index = parent[group].indexOf(row);
    parent[group].splice(index, 1);
    focusRow = parent[group][index] ?? parent[group][index - 1] ?? parent;
  } else {
    move(parent[group], row, action === "up" ? -1 : 1);
  }
  if (action !== "details") changed();
  drawGrid();
  const controls = [...lineOf(focusRow).querySelectorAll(FOCUSABLE)];
  return (controls[focusRank] ?? controls.at(-1)).focus();
}

body.addEventListener("click", (event) => act(event, event.target.dataset.action));
body.addEventListener("keydown", (event) => act(event, rowAction(event)));
// A control zone has positions where others have indicators and subfields.
body.addEventListener("input", () => {
  if (isControl() === drawnAsControl) return;
  const caret = document.activeElement.selectionStart;
  drawGrid();
  document.activeElement.setSelectionRange(caret, caret);
});
