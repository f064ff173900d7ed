// The keyboard. No shortcut uses Ctrl with Alt, which is what AltGr sends, nor a key that moves the caret.

import { COMMANDS } from "./commands.js";
import { focusNextField, focusOn } from "./focus.js";
import { holdKey, isHolding, unpark } from "./held.js";
import { pick } from "./operations.js";
import { byId, isTextField, isTextMode, sectionOf } from "./page.js";
import { chosenOption, closeList, isListOpenOn, step, suggest } from "./suggestions.js";

const ANYWHERE = {
  "Ctrl+s": "save",
  "Ctrl+Shift+s": "save-and-next",
  "Ctrl+z": "undo",
  "Ctrl+y": "redo",
  "Ctrl+Shift+z": "redo",
  "Ctrl+k": "palette",
  "Ctrl+m": "switch-view",
  "Ctrl+o": "follow-link",
  F1: "shortcuts",
  F8: "next-finding",
  F9: "types",
};
const IN_FORM = {
  "Ctrl+Enter": "add-zone",
  "Ctrl+d": "add-box",
  "Shift+Enter": "repeat-box",
  "Ctrl+Shift+Enter": "repeat-zone",
  "Alt+ArrowUp": "box-up",
  "Alt+ArrowDown": "box-down",
  "Alt+Shift+ArrowUp": "zone-up",
  "Alt+Shift+ArrowDown": "zone-down",
  "Alt+Delete": "remove-box",
  "Alt+Shift+Delete": "remove-zone",
  PageUp: "previous-zone",
  PageDown: "next-zone",
  F2: "positions",
  "Shift+F2": "fold",
  F4: "parallel",
};
const TABBABLE = ":is(textarea, select, input:not([type=hidden]), button):not([disabled], [tabindex='-1'])";

function chordOf(event) {
  const isTyping = event.isComposing || event.keyCode === 229 || event.getModifierState("AltGraph");
  if (isTyping || !event.key || (event.ctrlKey && event.altKey)) return "";
  // Letters go by what is printed on the key, so that AZERTY's Z is Z; on a non-Latin layout, by their place.
  const isForeign = /^[^\p{Script=Latin}\P{L}]$/u.test(event.key) && event.code.startsWith("Key");
  const key = isForeign ? event.code.slice(3) : event.key;
  const modifiers = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...modifiers.filter(Boolean), key.length === 1 ? key.toLowerCase() : key].join("+");
}

// Returns whether the key was taken.
function press(chord, field) {
  if (field.matches("[role=combobox]") && pressInCombobox(chord, field)) return true;
  if (field.closest(".menu[open]")) return pressInMenu(chord, field);
  if (field.closest("dialog")) {
    return chord === "Enter" && field.matches("textarea") && (field.form.requestSubmit(), true);
  }
  const command = ANYWHERE[chord] ?? (!isTextMode() && IN_FORM[chord]);
  const isBrowsers = (field.matches("select") && /^box-/.test(command)) || (isSearch(field) && /^(un|re)do$/.test(command));
  if (command && !isBrowsers) return COMMANDS[command](field), true;
  if (chord === "Enter" && sectionOf(field) && (isTextField(field) || field.matches("select"))) return focusNextField(field), true;
  return false;
}

const isSearch = (field) => field.matches("[data-pick], .site-bar input") && field.value !== "";

function pressInCombobox(chord, field) {
  const isOpen = isListOpenOn(field);
  if (chord === "ArrowDown" || (chord === "ArrowUp" && isOpen)) {
    if (isOpen) step(chord === "ArrowDown" ? 1 : -1);
    else suggest(field, { atOnce: true, query: field.matches(".code-input:not([data-dirty])") ? "" : field.value });
    return true;
  }
  if (chord === "Escape" && (isOpen || field.dataset.from)) {
    closeList();
    if (field.dataset.from) byId(field.dataset.from)?.focus();
    return true;
  }
  if (chord === "Tab" && !field.dataset.pick && chosenOption()) pick(field);
  if (chord !== "Enter" || !(field.value || chosenOption())) return false;
  pick(field);
  if (!field.dataset.pick) focusNextField(field);
  return true;
}

function pressInMenu(chord, button) {
  const by = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[chord];
  const buttons = [...button.closest(".menu").querySelectorAll(".menu-items :is(a, button)")];
  if (by) buttons.at((buttons.indexOf(button) + by) % buttons.length).focus();
  return Boolean(by);
}

// A held key cannot do what the browser would have done with it, so Tab is done here.
export function replay(chord) {
  const field = document.activeElement;
  if (press(chord, field)) return;
  if (chord.endsWith("Tab")) focusNextField(field, chord === "Tab" ? 1 : -1, TABBABLE);
  else if (chord === "Enter" && field.id === "text") document.execCommand("insertText", false, "\n");
  else if (chord === "Enter" && field.matches("button")) field.click();
}

function pressWhileHeld(chord) {
  const isCommand = chord in ANYWHERE || chord in IN_FORM;
  if (!isCommand && !["Enter", "Tab", "Shift+Tab", "Escape"].includes(chord)) return false;
  if (isHolding()) holdKey(chord);
  else {
    unpark();
    if (isCommand) replay(chord);
  }
  return true;
}

document.addEventListener("keydown", (event) => {
  const chord = chordOf(event);
  if (!chord) return;
  if (event.target.id === "held") return pressWhileHeld(chord) && event.preventDefault();
  // Typing on, with the ways to repeat on show, takes the one that has the focus.
  if (event.target.matches(".repeat-ways button") && /^(Shift\+)?(\S|Dead)$/u.test(chord)) return event.target.click();
  if (event.target.closest(".site-bar") && chord !== "Ctrl+s") return;
  if (chord === "Escape" && event.target.closest(".repeat-ways")) setTimeout(() => focusOn(sectionOf(event.target)));
  if (press(chord, event.target)) event.preventDefault();
});
