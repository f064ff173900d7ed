// Brings the parts that the server sends into the page, without disturbing what is being typed.

import { byId, isTextField, root, sectionOf, zones } from "./page.js";
import { isWaiting } from "./queue.js";

const FROM_SERVER = ["aria-invalid", "aria-describedby", "aria-required", "placeholder", "readonly", "size"];
export const lastSent = new WeakMap(); // input -> its text as the draft has it, once that is not the text it came with
let composing = null;

root.addEventListener("compositionstart", (event) => (composing = event.target));
root.addEventListener("compositionend", () => (composing = null));

export const signatures = () =>
  Object.fromEntries(Array.from(root.querySelectorAll("[data-signature]"), (part) => [part.id, part.dataset.signature]));

// `justTyped` names the input whose own text this answer echoes: the server's spelling of it can wait.
export function patchPart(part, justTyped = "") {
  const old = byId(part.id);
  if (!old) return (part.matches(".zone") ? zones : byId("preview")).append(part);
  const belongsToUser = (control) =>
    control === composing ||
    control.matches("[data-pick], [data-dirty], dialog textarea") ||
    (control === document.activeElement && isTextField(control) && control.name === justTyped) ||
    isWaiting((operation) => operation.action === "set" && operation.name === control.name);
  Idiomorph.morph(old, part, {
    callbacks: {
      beforeNodeMorphed(node, wanted) {
        if (!node.matches?.("input, textarea, select")) return true;
        if (!belongsToUser(node)) return lastSent.delete(node), true;
        for (const name of FROM_SERVER) {
          if (wanted.hasAttribute(name)) node.setAttribute(name, wanted.getAttribute(name));
          else node.removeAttribute(name);
        }
        return false;
      },
      beforeAttributeUpdated: (name, node) => !(name === "open" && node.matches("details")),
    },
  });
}

// Runs `change`, then puts the focus, the caret and their place in the window back as they were.
export function keepingFocus(change) {
  const active = document.activeElement;
  const [start, end, direction] = [active.selectionStart, active.selectionEnd, active.selectionDirection];
  const { top } = active.getBoundingClientRect();
  change();
  const now = active.isConnected ? active : byId(active.id);
  if (!now || now === document.body) return;
  if (document.activeElement !== now) now.focus({ preventScroll: true });
  if (sectionOf(now) && top > 0 && top < innerHeight) scrollBy(0, now.getBoundingClientRect().top - top);
  if (isTextField(now) && now !== composing && (now.selectionStart !== start || now.selectionEnd !== end)) {
    now.setSelectionRange(start, end, direction);
  }
}

export function arrange(keys) {
  inOrder(zones, keys.map((key) => byId(`z${key}`)), sectionOf(document.activeElement));
  inOrder(byId("preview"), keys.map((key) => byId(`line${key}`)));
}

// A moved element loses its focus, so the others move around `anchor`.
function inOrder(parent, wanted, anchor) {
  const kept = new Set(wanted);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  if (wanted.every((element, index) => parent.children[index] === element)) return;
  const place = wanted.indexOf(anchor);
  if (place < 0) return parent.append(...wanted.filter(Boolean));
  anchor.before(...wanted.slice(0, place).filter(Boolean));
  anchor.after(...wanted.slice(place + 1).filter(Boolean));
}
