// The palette types a character into the input that last had the focus.

import { byId, isTextField, root } from "./page.js";

const palette = byId("palette");
let field = null;

export function openPalette() {
  palette.open = true;
  palette.querySelector("button").focus();
}

root.addEventListener("focusin", ({ target }) => {
  if (isTextField(target) && target.id !== "held") field = target;
});

palette.addEventListener("click", ({ target }) => {
  const character = target.dataset.character;
  if (!character || !field?.isConnected) return;
  field.focus();
  document.execCommand("insertText", false, character);
});

palette.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") setTimeout(() => field?.focus());
});
