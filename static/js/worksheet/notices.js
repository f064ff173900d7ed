// Short messages. A refusal stays until it is closed, the next command is given or its input is filled again;
// a notice goes by itself; one that holds unplaced text stays until it is closed.

import { byId } from "./page.js";

const NOTICE_LASTS = 12000;
const area = byId("notices");

export function notify(text, kind = "notice") {
  [...area.children].find((message) => message.textContent === text)?.remove();
  const message = Object.assign(document.createElement("p"), { className: kind, textContent: text });
  const close = Object.assign(document.createElement("button"), { type: "button", className: "icon icon-remove" });
  close.setAttribute("aria-label", area.dataset.close);
  close.addEventListener("click", () => message.remove());
  message.append(close);
  area.append(message);
  if (kind === "notice") setTimeout(() => message.remove(), NOTICE_LASTS);
  return message;
}

export function clearRefusals(input = "") {
  for (const message of area.querySelectorAll(".refusal")) if (!input || message.dataset.input === input) message.remove();
}
