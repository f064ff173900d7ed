// Between "add this zone" and its arrival, a fast typist is already typing into it. Those keys are held, then played.

import { focusOn } from "./focus.js";
import { byId, isTextField } from "./page.js";

const catcher = byId("held");
let held = []; // characters, and key events
let origin = null;
let isComposing = false;
let afterComposition = null;

export const isHolding = () => origin !== null;

export function hold() {
  if (isHolding()) return;
  origin = document.activeElement;
  catcher.focus({ preventScroll: true });
}

export function holdKey(event) {
  held.push(...catcher.value, event);
  catcher.value = "";
}

// Goes to `target`, or back where the hold began. `press(event)` acts on a key that types nothing.
export function release(target, press) {
  if (isComposing) return (afterComposition = () => release(target, press));
  const wentElsewhere = document.activeElement !== catcher && document.activeElement;
  const keys = [...held, ...catcher.value];
  const start = origin.isConnected ? origin : byId(origin.id);
  [held, origin, catcher.value] = [[], null, ""];
  if (wentElsewhere && !keys.length) return;
  if (!focusOn(target)) (start ?? byId("add-zone")).focus({ preventScroll: true });
  while (keys.length && !isHolding()) play(keys.shift(), press);
  held = keys;
  if (wentElsewhere) wentElsewhere.focus({ preventScroll: true });
}

function play(key, press) {
  const field = document.activeElement;
  if (typeof key !== "string") return press(key);
  if (isTextField(field) && !field.readOnly) return document.execCommand("insertText", false, key);
  const option = field.matches("select") && [...field.options].find((each) => each.text.startsWith(key));
  if (option) {
    option.selected = true;
    return field.dispatchEvent(new Event("change", { bubbles: true }));
  }
  catcher.value += key; // nowhere to type it: it stays in sight
}

catcher.addEventListener("compositionstart", () => (isComposing = true));
catcher.addEventListener("compositionend", () => {
  const resume = afterComposition;
  [isComposing, afterComposition] = [false, null];
  if (resume) setTimeout(resume);
});
