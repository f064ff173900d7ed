// Turning what the cataloguer does into operations.

import { hold } from "./held.js";
import { clearRefusals } from "./notices.js";
import { isTextMode, outdate, placeOf, root } from "./page.js";
import { lastSent } from "./patch.js";
import { send } from "./queue.js";
import { chosenOption, closeList, suggest } from "./suggestions.js";

const KEEP_FOCUS = ["set", "move-zone", "move-box", "save", "retrospective", "refresh-heading", "reciprocate", "save-template"];

export function act(operation) {
  commit(document.activeElement);
  clearRefusals();
  const movesFocus = !KEEP_FOCUS.includes(operation.action) && !isTextMode() && !document.querySelector("dialog[open]");
  if (movesFocus) hold();
  send({ ...operation, holds: movesFocus });
}

export function sendValue(control, { isTyping = false, startsStep = false } = {}) {
  const form = control.closest("dialog form");
  if (form) return control.closest(".builder") && sendForm(form, form.dataset.refresh, isTyping ? control.name : "");
  const value = control.type === "checkbox" ? (control.checked ? "on" : "") : control.value;
  const was = isTyping && !control.matches(".indicator, .position *") ? (lastSent.get(control) ?? control.defaultValue) : undefined;
  lastSent.set(control, value);
  send({ action: "set", name: control.name, value, was, startsStep, echoes: isTyping }, { isTyping });
}

export function sendForm(form, action, typedIn = "") {
  const fields = { ...Object.fromEntries(new FormData(form)), ...(action === "save" && { unplaced: unplacedText() }) };
  send({ action, zone: form.dataset.zone, box: form.dataset.box, fields, name: typedIn, echoes: true, refreshes: action === form.dataset.refresh });
}

// What was typed and is in no subfield, so that a save can say that it leaves it behind.
export function unplacedText() {
  const waiting = root.querySelectorAll("input[data-pick], .unplaced");
  return Array.from(waiting, (element) => element.value ?? element.dataset.text).filter((text) => /[^$\s]/.test(text)).join(" ; ");
}

// Some inputs are sent only when the cataloguer has finished with them.
export function commit(control) {
  if (!control?.hasAttribute?.("data-dirty")) return;
  control.removeAttribute("data-dirty");
  outdate(control);
  clearRefusals(control.name);
  sendValue(control);
}

// Takes this option, or else the text as typed: the server knows what it means.
export function pick(input, option = chosenOption()) {
  const action = option?.dataset.pick || input.dataset.pick;
  const value = option ? option.dataset.value : input.value;
  if (action === "search-bnf" || action === "more") return suggest(input, { start: value, atOnce: true });
  const box = input.dataset.after ?? placeOf(input).box;
  closeList();
  if (action) return value.trim() && act({ action, value, box, zone: placeOf(input).zone, name: option ? option.dataset.name || "picked" : "" });
  if (option) {
    input.value = value;
    input.toggleAttribute("data-dirty", true);
  }
  commit(input);
}
