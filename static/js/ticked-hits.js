// Ticks last across pages and searches, in this browser tab. While there are some, the list's actions take only them.

import { startTrail } from "./trail.js";

const KEY = `bordereau-ticked:${location.pathname}`;
const byId = (id) => document.getElementById(id);
const boxes = () => [...document.querySelectorAll(".hit-tick")];
const stored = () => new Set(JSON.parse(sessionStorage.getItem(KEY)));

function show(ticked = stored(), isFull = false) {
  const bar = byId("ticked");
  if (!bar) return;
  const count = boxes().filter((box) => (box.checked = ticked.has(box.value))).length;
  Object.assign(byId("tick-page"), { checked: count === boxes().length, indeterminate: count > 0 && count < boxes().length });
  bar.hidden = !ticked.size;
  byId("ticked-count").textContent = ticked.size;
  byId("ticked-full").hidden = !isFull;
  byId("ticked-list").search = `ids=${[...ticked].join(".")}`;
  for (const label of document.querySelectorAll("[data-when-ticked]")) {
    label.hidden = (label.dataset.whenTicked === "true") !== ticked.size > 0;
  }
  const { parameters } = byId("hit-actions").dataset;
  for (const link of byId("hit-actions").querySelectorAll("a")) {
    link.dataset.ofAll ??= link.search;
    const asked = new URLSearchParams(link.dataset.ofAll);
    if (ticked.size) {
      for (const name of parameters.split(" ")) asked.delete(name);
      asked.set("ids", [...ticked].join("."));
    }
    link.search = asked;
  }
}

function keep(ticked) {
  const most = Number(byId("ticked").dataset.most);
  const kept = [...ticked].slice(0, most);
  sessionStorage.setItem(KEY, JSON.stringify(kept));
  show(new Set(kept), ticked.size > most);
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches(".hit-tick, #tick-page")) return;
  const ticked = stored();
  for (const box of target.id === "tick-page" ? boxes() : [target]) ticked[target.checked ? "add" : "delete"](box.value);
  keep(ticked);
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("#untick")) {
    keep(new Set());
    byId("tick-page").focus();
  } else if (target.closest("#hits .hit-title > a")) {
    startTrail(byId("hits").dataset.trail);
  } else if (target.closest("#print")) {
    print();
  }
});

document.addEventListener("htmx:afterSettle", () => show());
addEventListener("pageshow", () => show());
show();
