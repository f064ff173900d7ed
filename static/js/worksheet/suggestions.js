// The list under a type-ahead input. The server fills it; here it is placed and walked.

import { byId, placeOf, root } from "./page.js";

const PAUSE = 90;
const list = byId("suggestions");
let input = null;
let isCurrent = false; // false while the list answers to an earlier text
let timer;

export const isListOpenOn = (element) => input === element && !list.hidden;
export const listInput = () => input;
export const chosenOption = () => (isCurrent && !list.hidden ? list.querySelector("[aria-selected=true]") : null);

export function suggest(field, { query = field.value, start = "", atOnce = false } = {}) {
  if (input !== field) closeList();
  [input, isCurrent] = [field, false];
  clearTimeout(timer);
  htmx.trigger(list, "htmx:abort");
  const values = { kind: field.dataset.suggest, q: query, ...placeOf(field), list: field.dataset.list ?? "", start };
  const ask = () => htmx.ajax("GET", root.dataset.suggestUrl, { source: list, target: list, swap: "innerHTML settle:0ms", values });
  list.setAttribute("aria-busy", "true");
  timer = setTimeout(() => ask().catch(() => {}), atOnce ? 0 : PAUSE);
}

export function closeList() {
  clearTimeout(timer);
  htmx.trigger(list, "htmx:abort");
  input?.setAttribute("aria-expanded", "false");
  input?.removeAttribute("aria-activedescendant");
  [input, list.hidden] = [null, true];
  list.replaceChildren();
}

export function step(by) {
  const options = [...list.querySelectorAll("[role=option]:not([aria-disabled])")];
  const index = options.findIndex((option) => option.ariaSelected === "true");
  choose(options.at(index < 0 ? Math.min(by, 0) : (index + by) % options.length));
}

function choose(option) {
  list.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
  if (!option) return input.removeAttribute("aria-activedescendant");
  option.setAttribute("aria-selected", "true");
  option.scrollIntoView({ block: "nearest" });
  input.setAttribute("aria-activedescendant", option.id);
}

function place() {
  const box = input.getBoundingClientRect();
  const [above, below] = [box.top - 12, innerHeight - box.bottom - 12];
  const goesDown = below >= Math.min(260, above);
  Object.assign(list.style, {
    left: `${Math.max(4, Math.min(box.left, innerWidth - list.offsetWidth - 20))}px`,
    top: goesDown ? `${box.bottom + 2}px` : "auto",
    bottom: goesDown ? "auto" : `${innerHeight - box.top + 2}px`,
    maxHeight: `${Math.min(380, goesDown ? below : above)}px`,
  });
}

list.addEventListener("htmx:afterSwap", () => {
  if (!input) return;
  (input.closest("dialog") ?? root).append(list); // outside an open dialog it could not be clicked
  [list.hidden, list.scrollTop, isCurrent] = [false, 0, true];
  list.removeAttribute("aria-busy");
  input.setAttribute("aria-expanded", "true");
  place();
  choose(list.querySelector("[data-preselected]"));
});

list.addEventListener("mousedown", (event) => event.preventDefault()); // the input keeps the focus
for (const event of ["scroll", "resize"]) addEventListener(event, () => input && !list.hidden && place(), true);
