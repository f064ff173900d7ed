// The rows of a zone's table: drawing, adding, moving and removing them.

import { bind, fromTemplate, move, rowAction } from "./binding.js";
import { changed, edit } from "./edit.js";
import { chooseLine, columns, newLine, setLines } from "./statuses.js";

const body = document.querySelector("#grid tbody");
const CHILDREN = { indicators: "values", subfields: "positions", positions: "values" };
const FOCUSABLE = "input, select, button";
const DETAILS = ["code_list", "default", "length", "positions_from", "check_digit", "indexed_as", "punctuation", "role", "partial", "transferred_only", "obsolete"];

// Row -> its elements. They are kept, since a table may have hundreds of rows.
const drawn = new WeakMap();
// Each <tr> now shown -> { row, group, parent }, or null for a panel of details.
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

function newRow(row, group, depth) {
  const line = part("row", group);
  const code = line.querySelector("input, select");
  const statuses = newLine(row, () => `${code.value} ${row.label ?? ""}`);
  Object.assign(line.dataset, { group, depth });
  bind(line, row, changed);
  for (const cell of statuses.cells) {
    const holder = Object.assign(line.insertCell(line.cells.length - 1), { className: "status-cell" });
    holder.append(cell);
  }
  drawn.set(row, { line, statuses, details: null });
  showDetailsState(row);
  return drawn.get(row);
}

function showDetailsState(row) {
  const { line, details } = drawn.get(row);
  const button = line.querySelector("[data-action=details]");
  button.ariaExpanded = Boolean(details);
  button.classList.toggle("filled", DETAILS.some((field) => row[field]));
  line.querySelector("[data-group=positions]")?.toggleAttribute("hidden", Boolean(row.positions_from));
}

function toggleDetails(row, group) {
  const own = drawn.get(row);
  own.details = own.details ? null : part("row-details", group);
  if (own.details) {
    bind(own.details, row, (input) => {
      showDetailsState(row);
      changed(input);
    });
  }
  showDetailsState(row);
}

function addRow(row, group, parent, depth) {
  const { line, details } = drawn.get(row) ?? newRow(row, group, depth);
  entries.set(line, { row, group, parent });
  if (details) entries.set(details, null);
  for (const child of row[CHILDREN[group]] ?? []) addRow(child, CHILDREN[group], row, depth + 1);
}

export function drawGrid() {
  const table = edit.value;
  const focused = document.activeElement;
  const focusRank = [...body.querySelectorAll(FOCUSABLE)].indexOf(focused);
  entries = new Map();
  drawnAsControl = isControl();
  addRow(table, "zone", null, 0);
  for (const group of ["indicators", "positions", "subfields"]) {
    const rows = table[group] ?? [];
    if (!rows.length && drawnAsControl !== (group === "positions")) continue;
    const heading = part("row-heading", group);
    heading.querySelector("button").hidden = group === "indicators" && rows.length > 1;
    entries.set(heading, { row: table });
    for (const row of rows) addRow(row, group, table, 1);
  }
  setLines([...entries.values()].filter((entry) => entry?.group).map(({ row }) => drawn.get(row).statuses));
  for (const line of [...body.rows]) if (!entries.has(line)) line.remove();
  let next = body.firstChild;
  for (const line of entries.keys()) {
    if (line === next) next = line.nextSibling;
    else body.insertBefore(line, next);
  }
  if (!focused.isConnected) body.querySelectorAll(FOCUSABLE)[focusRank]?.focus();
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

function act(event, action) {
  const line = event.target.closest("tr");
  if (!action || !entries.get(line)) return;
  event.preventDefault();
  const { row, group, parent } = entries.get(line);
  if (action === "select") return chooseLine(row);
  let [focusRow, focusRank] = [row, [...line.querySelectorAll(FOCUSABLE)].indexOf(event.target)];
  if (action === "details") {
    toggleDetails(row, group);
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
  const controls = [...drawn.get(focusRow).line.querySelectorAll(FOCUSABLE)];
  return (controls[focusRank] ?? controls.at(-1)).focus();
}

body.addEventListener("click", (event) => act(event, event.target.dataset.action));
body.addEventListener("keydown", (event) => act(event, rowAction(event)));
// A control zone has positions where others have indicators and subfields.
body.addEventListener("input", () => isControl() === drawnAsControl || drawGrid());
