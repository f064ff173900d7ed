// Connects the worksheet to its draft: says what the page holds, and applies each answer.

import "./events.js";
import { openedBuilders, setBuilder } from "./commands.js";
import { focusOn } from "./focus.js";
import { showLines } from "./folding.js";
import { isHolding, refuse, release, resumeHold } from "./held.js";
import { replay } from "./keys.js";
import { afterSaving } from "./next-hit.js";
import { notify } from "./notices.js";
import { commit } from "./operations.js";
import { byId, isTextMode, outdate, root, sectionOf, zones } from "./page.js";
import { arrange, keepingFocus, patchPart, signatures } from "./patch.js";
import { connect, forget, isWaiting, send } from "./queue.js";
import { followZone } from "./side.js";
import { fitBoxes } from "./sizing.js";
import { suggest } from "./suggestions.js";

const PICKS = ["add-zone", "add-zone-retrospective", "add-box", "link", "link-bnf", "link-and-close", "create-authority"];

const makesRoom = ({ action, holds }) => holds && /^(add-|repeat-|link)/.test(action);

const unfolder = new IntersectionObserver(
  (entries) => {
    const near = entries.filter((entry) => entry.isIntersecting && entry.target.matches(".folded"));
    for (const { target } of near) outdate(target);
    if (near.length) send({ action: "look" });
  },
  { rootMargin: "1200px" },
);

function view() {
  const wanted = root.dataset.wantedView ?? root.dataset.view;
  return { seen: JSON.stringify(signatures()), opened: [...openedBuilders].join(" "), view: wanted };
}

function answer(fragment, operations) {
  const outcome = fragment.querySelector("#outcome");
  if (outcome.dataset.redirect) return leave(outcome.dataset.redirect);
  const isRefused = outcome.querySelector(".refusal") !== null;
  const change = operations.findLast((operation) => operation.action !== "look");
  const justTyped = change?.echoes && !isRefused ? change.name : "";
  const dialog = fragment.querySelector("#dialog-content");
  const parts = [...fragment.children].filter((part) => part !== outcome && part !== dialog);
  if (!isRefused) operations.forEach(clearSearch);
  showOutcome(outcome, operations);
  keepingFocus(() => {
    for (const part of parts) patchPart(part, justTyped);
    if (!isTextMode()) arrange(outcome.dataset.order.split(","));
    showLines();
  });
  if (isRefused) afterRefusal();
  afterPatch();
  moveFocus(outcome, operations, isRefused, dialog && !dialog.children.length);
  if (dialog?.children.length) showDialog(dialog, change, justTyped);
}

function leave(address) {
  commit(document.activeElement);
  if (isHolding() || isWaiting((operation) => operation.action !== "look")) {
    byId("dialog").close();
    return notify(root.dataset.typedSinceSave);
  }
  root.inert = true;
  location.replace(afterSaving(address)); // "Back" must not lead to an editor that would write over the saved record
}

function afterRefusal() {
  if (forget((operation) => operation.action === "save")) notify(root.dataset.notSaved, "refusal");
  for (const field of root.querySelectorAll("textarea:focus, .raw:focus")) outdate(field); // it may have been passed over
}

function showOutcome(outcome, operations) {
  const { view: shownView, hasChanges, undo, redo } = outcome.dataset;
  Object.assign(root.dataset, { view: shownView, hasChanges });
  if (operations.some((operation) => operation.switchesView)) {
    if (root.dataset.wantedView !== shownView) notify(root.dataset.unreadText, "refusal");
    delete root.dataset.wantedView;
  }
  byId("switch-view").ariaPressed = isTextMode();
  byId("undo").ariaDisabled = undo !== "true";
  byId("redo").ariaDisabled = redo !== "true";
  const [change, another] = operations.filter((operation) => operation.action !== "look");
  const input = change?.action === "set" && !another ? change.name : "";
  for (const message of outcome.children) notify(message.textContent, message.className).dataset.input = input;
}

function clearSearch({ action, zone, box }) {
  if (!PICKS.includes(action)) return;
  const selector = action === "add-box" ? ".adder input" : box ? `[data-box="${box}"] .picker` : ".picker";
  const input = action.startsWith("add-zone") ? byId("add-zone") : byId(`z${zone}`)?.querySelector(selector);
  if (!input) return;
  input.value = "";
  delete input.dataset.after;
  delete input.dataset.from;
}

function afterPatch() {
  unfolder.disconnect();
  for (const section of zones.querySelectorAll(".folded")) unfolder.observe(section);
  fitBoxes();
}

function moveFocus(outcome, operations, isRefused, closesDialog) {
  if (closesDialog) byId("dialog").close();
  const switched = operations.some((operation) => operation.switchesView);
  const wanted = isTextMode() ? switched && byId("text") : (byId(outcome.dataset.focus) ?? (switched && zones));
  const target = wanted?.disabled ? sectionOf(wanted) : wanted;
  const last = operations.at(-1);
  if (last.action === "add-box" && target?.matches?.(".raw")) setBuilder(target.closest(".builder"), true);
  if (!isHolding()) focusOn(target);
  else if (isRefused && !target && operations.some(makesRoom)) refuse();
  else if (!isWaiting((operation) => operation.holds)) release(target, replay);
  if (last.action.startsWith("move-")) document.activeElement.scrollIntoView({ block: "nearest" });
  if (isRefused && document.activeElement.matches("[data-pick]")) suggest(document.activeElement, { atOnce: true });
  followZone(sectionOf(document.activeElement));
}

function showDialog(content, operation, justTyped) {
  const dialog = byId("dialog");
  const isOvertaken = operation.refreshes && (!dialog.open || isWaiting((later) => later.fields));
  if (isOvertaken) return;
  keepingFocus(() => patchPart(content, justTyped));
  if (!dialog.open) dialog.showModal();
}

function state(name, cause) {
  const status = byId("status");
  root.dataset.state = root.inert ? "busy" : name;
  const idle = root.dataset.hasChanges === "true" ? "kept" : "unchanged";
  status.textContent = status.dataset[name === "idle" ? idle : name];
  byId("failure").hidden = !cause;
  for (const part of byId("failure").querySelectorAll("[data-cause]")) part.hidden = part.dataset.cause !== cause;
}

history.replaceState(null, "", root.dataset.address); // a reload comes back to this very draft
const hasRecovered = connect({ view, answer, state });
if (hasRecovered) notify(root.dataset.recovered);
afterPatch();
focusOn(isTextMode() ? byId("text") : byId(root.dataset.focus)) || focusOn(zones);
resumeHold(hasRecovered);
