// Moving about the worksheet.

import { byId, isTextField, root, sectionOf, zones } from "./page.js";

const FIELD = ":is(textarea, select, input[type=text]):not([readonly], [disabled], [tabindex='-1'])";
// Enter passes over an indicator that has no list to choose from, unless it is at fault. Tab still reaches it.
const NEXT_FIELD = `${FIELD}:not(.indicator:not([aria-invalid]), .choice select:has(option:only-child))`;

export function focusOn(element) {
  if (!element) return false;
  const field = element.matches("section, div") ? firstField(element) : element;
  if (!field || field.disabled) return false;
  field.focus({ preventScroll: true });
  const whole = element.matches(".positions") ? element.closest(".builder") : sectionOf(field);
  if (whole?.offsetHeight < innerHeight / 2 || element.matches(".positions")) whole.scrollIntoView({ block: "nearest" });
  field.scrollIntoView({ block: "nearest" });
  if (field.matches(".code-input, .indicator, .position input")) field.select();
  else if (isTextField(field) && field.id !== "text") field.setSelectionRange(field.value.length, field.value.length);
  return document.activeElement === field;
}

function firstField(container) {
  const choices = [`.box ${FIELD}`, FIELD, "[data-pick]", "textarea, input[type=text], select"];
  return choices.map((selector) => container.querySelector(selector)).find(Boolean);
}

export function focusNextField(from, step = 1, selector = NEXT_FIELD) {
  const scope = from.closest("dialog") ?? root;
  const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const isCandidate = (field) => field.offsetParent && from.compareDocumentPosition(field) & side;
  const candidates = [...scope.querySelectorAll(selector)].filter(isCandidate);
  focusOn(candidates.at(step > 0 ? 0 : -1));
}

export function neighbourZone(from, step) {
  const section = sectionOf(from);
  if (!section) return step > 0 ? zones.firstElementChild : zones.lastElementChild;
  return step > 0 ? section.nextElementSibling : section.previousElementSibling;
}

// `number` counts every line, or only those that are not blank.
export function selectTextLine(number, { countsBlankLines }) {
  const text = byId("text");
  const lines = [...text.value.matchAll(/^.*$/gm)].filter((line) => countsBlankLines || line[0].trim());
  const line = lines[Math.min(number, lines.length) - 1];
  if (!line) return;
  text.blur();
  text.setSelectionRange(line.index, line.index);
  text.focus(); // scrolls to the caret
  text.setSelectionRange(line.index, line.index + line[0].length);
}
