// Between "add this zone" and its arrival, a fast typist is already typing into it. Those keys are held, then played.
// Text that turns out to have no place is never put in another: it is shown until the cataloguer has dealt with it.

import { focusOn } from "./focus.js";
import { notify } from "./notices.js";
import { byId, isTextField, root } from "./page.js";
import { read, write } from "./storage.js";

const catcher = byId("held");
let held = []; // characters, and { name } for the keys that type nothing
let origin = null;
let isParked = false;
let isComposing = false;
let afterComposition = null;

export const isHolding = () => origin !== null && !isParked;

export function hold() {
  if (isParked) unpark();
  if (isHolding()) return;
  origin = document.activeElement;
  catcher.focus({ preventScroll: true });
}

export function holdKey(name) {
  held.push(...catcher.value, { name });
  catcher.value = "";
  keep();
}

const keep = () => write("held", [...held, ...catcher.value]);
const textOf = (keys) => keys.map((key) => (typeof key === "string" ? key : " ")).join("").trim();

function take() {
  const keys = [...held, ...catcher.value];
  [held, catcher.value] = [[], ""];
  keep();
  return keys;
}

function goBack() {
  const start = (origin.isConnected ? origin : byId(origin.id)) ?? byId("add-zone");
  [origin, isParked] = [null, false];
  catcher.classList.remove("parked");
  return start;
}

// Goes to `target`, or back where the hold began. `press(name)` acts on a key that types nothing.
export function release(target, press) {
  if (isComposing) return (afterComposition = () => release(target, press));
  const wentElsewhere = document.activeElement !== catcher && document.activeElement;
  const [keys, start] = [take(), goBack()];
  if (wentElsewhere && !keys.length) return;
  if (!focusOn(target)) start.focus({ preventScroll: true });
  while (keys.length && !isHolding()) play(keys, press);
  held = keys;
  keep();
  if (wentElsewhere) wentElsewhere.focus({ preventScroll: true });
}

function play(keys, press) {
  const field = document.activeElement;
  if (typeof keys[0] !== "string") return press(keys.shift().name);
  if (field.closest(".repeat-ways")) return field.click();
  if (isTextField(field) && !field.readOnly) return document.execCommand("insertText", false, keys.shift());
  const option = field.matches("select") && [...field.options].find((each) => each.text.startsWith(keys[0]));
  if (!option) return strand(keys.splice(0));
  keys.shift();
  option.selected = true;
  field.dispatchEvent(new Event("change", { bubbles: true }));
}

// The place that the keys were meant for was refused. Those still to come must not run into the value that was left.
export function refuse() {
  if (origin.matches("[data-pick]") || document.activeElement !== catcher) {
    const wasHere = document.activeElement === catcher;
    strand(take());
    const start = goBack();
    return wasHere && start.focus({ preventScroll: true });
  }
  catcher.value = textOf(take());
  catcher.classList.add("parked");
  isParked = true;
  keep();
}

export function unpark({ refocus = true } = {}) {
  if (!isParked) return;
  strand(take());
  const start = goBack();
  if (refocus) start.focus({ preventScroll: true });
}

function strand(keys) {
  const text = textOf(keys);
  if (text) notify(root.dataset.unplaced.replace("%s", () => text), "unplaced").dataset.text = text;
}

// Keys that an earlier visit was still holding follow the operation that they were waiting for.
export function resumeHold(hasOperations) {
  const keys = read("held").filter((key) => key.name !== "Ctrl+s");
  if (!keys.length) return;
  if (!hasOperations) return strand(keys), keep();
  hold();
  held = keys;
}

catcher.addEventListener("input", keep);
catcher.addEventListener("blur", () => document.hasFocus() && unpark({ refocus: false }));
catcher.addEventListener("compositionstart", () => (isComposing = true));
catcher.addEventListener("compositionend", () => {
  const resume = afterComposition;
  [isComposing, afterComposition] = [false, null];
  if (resume) setTimeout(resume);
});
