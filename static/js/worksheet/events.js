// Typing, clicking and pasting in the worksheet.

import { COMMANDS } from "./commands.js";
import { focusOn } from "./focus.js";
import { notify } from "./notices.js";
import { act, commit, pick, sendForm, sendValue } from "./operations.js";
import { byId, isTextField, isTextMode, placeOf, root, sectionOf } from "./page.js";
import { flush, forget, sendBeforeLeaving } from "./queue.js";
import { followZone } from "./side.js";
import { closeList, isListOpenOn, listInput, suggest } from "./suggestions.js";

const SUBFIELD_MARK = /^\$[a-z0-9]$/;
const LONGEST_VALUE = 100_000;
const LONGEST_TEXT = 1_000_000;

// Replacing a selection, pasting, or turning from typing to erasing is undone on its own.
let lastKind = "";
let startsStep = false;

// Laying out millions of characters would freeze the tab, so they are turned away before they reach the input.
function refusesOverlong(event, text) {
  const limit = event.target.id === "text" ? LONGEST_TEXT : LONGEST_VALUE;
  if (text.length <= limit) return false;
  event.preventDefault();
  notify(root.dataset.tooLong.replace("%s", limit.toLocaleString(document.documentElement.lang)), "refusal");
  return true;
}

root.addEventListener("beforeinput", (event) => {
  if (refusesOverlong(event, event.data ?? "")) return;
  const { target, inputType, isComposing } = event;
  const kind = /Paste|Cut|Drop/.test(inputType) ? "block" : inputType.slice(0, "insert".length);
  startsStep = kind === "block" || kind !== lastKind || (!isComposing && target.selectionStart !== target.selectionEnd);
  lastKind = kind;
});

root.addEventListener("input", ({ target: field, isComposing }) => {
  if (!isTextField(field)) return;
  if (field.dataset.suggest === "subfields" && SUBFIELD_MARK.test(field.value) && !isComposing) return pick(field, null);
  if (field.dataset.suggest) suggest(field);
  if (field.matches(".indicator") && !isComposing) field.select(); // the next key replaces it
  if (!field.name) return;
  if (field.matches("[data-suggest], [data-on-change]")) field.toggleAttribute("data-dirty", true);
  else sendValue(field, { isTyping: true, startsStep });
  startsStep = false;
});

root.addEventListener("change", ({ target }) => {
  if (target.name && target.matches("select, input[type=checkbox]")) sendValue(target);
});

root.addEventListener("focusin", ({ target }) => {
  followZone(sectionOf(target));
  if (target.matches(".indicator")) target.select();
});

root.addEventListener("focusout", ({ target, relatedTarget }) => {
  if (!document.hasFocus()) return; // another window: the cataloguer has not left the input
  if (target === listInput()) closeList();
  if (target.dataset.suggest === "subfields" && relatedTarget?.id !== "held") {
    if (target.value === "$") target.value = "";
    delete target.dataset.after;
    delete target.dataset.from;
  }
  commit(target);
  if (target.name) flush();
});

root.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (refusesOverlong(event, text)) return;
  if (!isTextField(event.target) || event.target.id === "text" || !/[\r\n]/.test(text)) return;
  event.preventDefault();
  startsStep = true;
  document.execCommand("insertText", false, text.replace(/^[\r\n]+|[\r\n]+$/g, "").replace(/[\r\n]+/g, " "));
  notify(root.dataset.lineBreaks);
});

root.addEventListener("click", (event) => {
  const { target } = event;
  const option = target.closest("[role=option]:not([aria-disabled])");
  const button = target.closest("button[data-action]");
  const commanding = target.closest("[data-command], .cell, #preview > div");
  // The first click of a double one may have slid another zone's button, or a new question, under the pointer.
  const isSecondClick = event.detail > 1 && (button?.closest("#zones, #summary") || target.closest("#dialog .dialog-buttons"));
  if (isSecondClick) return event.preventDefault();
  if (option) pick(listInput(), option);
  else if (button) {
    if (button.matches(".fix")) goToFixed(button);
    act({ action: button.dataset.action, value: button.dataset.value, name: button.dataset.name, ...operands(button) });
  } else if (commanding) {
    event.preventDefault();
    COMMANDS[commanding.dataset.command ?? (commanding.matches(".cell") ? "positions" : "go")](commanding);
  } else if (target.matches("[role=combobox]:not([readonly])") && !isListOpenOn(target)) {
    const isSettledCode = target.matches(".code-input:not([data-dirty])");
    if (isSettledCode) target.select();
    suggest(target, { atOnce: true, query: isSettledCode ? "" : target.value });
  }
});

// A fix removes its own button, so the focus first goes to what it corrects.
function goToFixed(button) {
  const link = button.closest("#summary li")?.querySelector("a");
  if (isTextMode()) byId("text").focus();
  else if (link) COMMANDS.go(link);
  else focusOn(button.closest(".box")) || focusOn(sectionOf(button));
}

// For "add-box", a box is the one to add after: only the keyboard names one.
const operands = (button) => ({ ...placeOf(button), ...(button.dataset.action === "add-box" && { box: "" }) });

// The buttons beside an input leave the caret in it.
root.addEventListener("mousedown", (event) => {
  if (event.target.closest(".tools button, .cell, .bench-commands > button, #failure button")) event.preventDefault();
});

root.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.action) return form.closest("#discard") && forget();
  event.preventDefault();
  document.activeElement.removeAttribute("data-dirty");
  sendForm(form, form.dataset.action);
});

byId("dialog").addEventListener("close", () => byId("dialog").open || byId("dialog-content").replaceChildren());

addEventListener("pagehide", () => {
  commit(document.activeElement);
  sendBeforeLeaving();
});
