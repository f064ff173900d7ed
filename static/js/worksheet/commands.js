// What buttons and keys can ask for. Each command gets the element that it was asked from.

import { focusOn, neighbourZone, selectTextLine } from "./focus.js";
import { toggleFolding } from "./folding.js";
import { hold } from "./held.js";
import { askForNext } from "./next-hit.js";
import { act, commit, unplacedText } from "./operations.js";
import { byId, isTextMode, outdate, placeOf, root, sectionOf } from "./page.js";
import { openPalette } from "./palette.js";
import { flush, isWaiting, send, skipFirst } from "./queue.js";
import { suggest } from "./suggestions.js";

export const openedBuilders = new Set();
let lastFinding = -1;

function look(zone, name = "") {
  hold();
  send({ action: "look", zone, name, holds: true });
}

export function goTo(zone, id = "") {
  const section = byId(`z${zone}`);
  if (section?.matches(".folded")) look(zone, id);
  else focusOn(byId(id)) || focusOn(section);
}

export function setBuilder(builder, isOpen, focus = "") {
  openedBuilders[isOpen ? "add" : "delete"](builder.dataset.builder);
  outdate(builder);
  if (focus) look(placeOf(builder).zone, focus);
  else send({ action: "look" });
}

function positions(from) {
  const builder = from.closest(".builder") ?? sectionOf(from)?.querySelector(".builder");
  if (!builder || from.closest("dialog")) return;
  const id = builder.dataset.builder;
  const isOpen = openedBuilders.has(id);
  const position = from.matches(".cell:not(.locked)") && `${id}-p${from.dataset.position}`;
  if (isOpen && from.matches(".cell")) return position && focusOn(byId(position));
  commit(document.activeElement);
  setBuilder(builder, !isOpen, isOpen ? id : position || `${id}-positions`);
}

function go(link) {
  if (!isTextMode()) return goTo(link.dataset.zone ?? link.dataset.line, link.hash?.slice(1));
  selectTextLine(Number(link.dataset.textLine ?? link.dataset.line), { countsBlankLines: "textLine" in link.dataset });
}

function nextFinding() {
  const links = byId("summary").querySelectorAll("a[data-command]");
  lastFinding = (lastFinding + 1) % (links.length || 1);
  if (links.length) go(links[lastFinding]);
}

function addBox(from) {
  const adder = sectionOf(from)?.querySelector(".adder input");
  if (!adder) return;
  const after = placeOf(from).box;
  adder.focus();
  Object.assign(adder, { value: "$" }).dataset.after = after;
  adder.dataset.from = from.id;
  suggest(adder);
}

function repeatZone(from) {
  const ways = sectionOf(from)?.querySelector(".repeat-ways");
  const isOneWay = !ways?.querySelector("[data-value=change]");
  const button = ways?.querySelector("button");
  if (isOneWay) return inZone(button?.dataset.action ?? "repeat-zone")(from);
  ways.open = true;
  button.focus();
}

function parallel(from) {
  inZone(sectionOf(from)?.querySelector(".zone-offer") ? "accept-proposals" : "add-parallel")(from);
}

const inZone = (action, value) => (from) => sectionOf(from) && act({ action, value, ...placeOf(from) });
const inBox = (action, value) => (from) => from.closest("#zones .box") && inZone(action, value)(from);

function stepZone(from, by) {
  const section = neighbourZone(from, by);
  if (section) goTo(section.dataset.zone);
  else if (by > 0) byId("add-zone").focus();
}

// A subject has several links: the one to open is the last before the cursor.
function followLink(from) {
  const links = [...(sectionOf(from)?.querySelectorAll(".linked a") ?? [])];
  const link = links.findLast((each) => each.compareDocumentPosition(from) & Node.DOCUMENT_POSITION_FOLLOWING) ?? links[0];
  if (link) link.click();
  else byId("uses")?.querySelector("a").focus();
}

function switchView() {
  commit(document.activeElement);
  root.dataset.wantedView = isTextMode() ? "form" : "text";
  outdate(byId("text-part"));
  hold();
  send({ action: "look", holds: true, switchesView: true });
}

function save(thenNext) {
  askForNext(thenNext);
  return isWaiting((operation) => operation.action === "save") ? flush() : act({ action: "save", fields: { unplaced: unplacedText() } });
}

export const COMMANDS = {
  save: () => save(false),
  "save-and-next": () => save(true),
  undo: () => act({ action: "undo" }),
  redo: () => act({ action: "redo" }),
  "add-zone": () => byId("add-zone").focus(),
  "add-box": addBox,
  "repeat-zone": repeatZone,
  "repeat-box": inBox("repeat-box"),
  "zone-up": inZone("move-zone", "up"),
  "zone-down": inZone("move-zone", "down"),
  "box-up": inBox("move-box", "up"),
  "box-down": inBox("move-box", "down"),
  "remove-zone": inZone("remove-zone"),
  "remove-box": inBox("remove-box"),
  "previous-zone": (from) => stepZone(from, -1),
  "next-zone": (from) => stepZone(from, 1),
  "next-finding": nextFinding,
  types: () => byId("head").querySelector("select, input")?.focus(),
  "switch-view": switchView,
  fold: toggleFolding,
  palette: openPalette,
  "follow-link": followLink,
  shortcuts: () => byId("shortcuts").showModal(),
  discard: () => byId("discard").showModal(),
  "close-dialog": (from) => from.closest("dialog").close(),
  retry: flush,
  skip: skipFirst,
  positions,
  parallel,
  go,
};
