// The side panel follows the zone that has the focus: its help, and its line in the preview.

import { byId } from "./page.js";

export function followZone(section) {
  if (!section) return;
  const [help, panel] = [section.querySelector(".zone-help"), byId("help")];
  panel.hidden = !help;
  if (help) fillHelp(panel, help, section);
  markLine(byId(`line${section.dataset.zone}`));
}

function markLine(line) {
  const preview = byId("preview");
  preview.querySelector(".current")?.classList.remove("current");
  if (!line || line.hidden) return;
  line.classList.add("current");
  const [top, bottom] = [line.offsetTop, line.offsetTop + line.offsetHeight];
  preview.scrollTop = Math.min(top, Math.max(preview.scrollTop, bottom - preview.clientHeight));
}

function fillHelp(panel, help, section) {
  panel.querySelector(".tag").textContent = section.dataset.tag;
  panel.querySelector(".help-text").textContent = help.firstElementChild.textContent || section.querySelector(".zone-name").textContent;
  const example = help.querySelector(".zone-example").textContent;
  panel.querySelector(".help-example").hidden = !example;
  panel.querySelector("samp").textContent = example.replace(/(\$\w) /g, "$1\u00a0"); // a code stays with its value
  panel.querySelector("a").href = help.dataset.url;
}
