// The folded sheet: each zone is one line, except the one being worked on. The inputs of the others are only out of
// sight, so any key that moves to a zone also unfolds it.

import { focusOn } from "./focus.js";
import { byId, sectionOf, zones } from "./page.js";

let openZone = "";

const isFolded = () => zones.classList.contains("as-lines");

export function toggleFolding() {
  byId("fold").ariaPressed = zones.classList.toggle("as-lines");
  showLines();
  if (!sectionOf(document.activeElement)) focusOn(byId(openZone));
  document.activeElement.scrollIntoView({ block: "center" });
}

// A zone that the server sends again comes without its line, which is copied from the preview.
export function showLines() {
  if (!isFolded()) return;
  byId(openZone)?.classList.add("unfolded");
  for (const section of zones.querySelectorAll(".zone:not(.folded, :has(> .zone-summary))")) {
    const source = byId(`line${section.dataset.zone}`);
    const line = Object.assign(document.createElement("div"), { className: "zone-summary", ariaHidden: "true" });
    line.append(...source.cloneNode(true).childNodes);
    if (source.hidden) line.append(" ", Object.assign(document.createElement("i"), { textContent: section.querySelector(".zone-name").textContent }));
    section.append(line);
  }
}

zones.addEventListener("focusin", ({ target }) => {
  byId(openZone)?.classList.remove("unfolded");
  openZone = sectionOf(target).id;
  if (isFolded()) byId(openZone).classList.add("unfolded");
});

zones.addEventListener("click", ({ target }) => target.closest(".zone-summary") && focusOn(sectionOf(target)));
