// The definition being edited: undo, keeping it through a reload, and the review that comes before saving.

const byId = (id) => document.getElementById(id);
const form = byId("edit");
const dialog = byId("review-dialog");
const opened = JSON.parse(byId("state").textContent);
const storageKey = `definition ${form.dataset.user} ${location.pathname}${location.search}`;

export const edit = { base: opened.base, value: structuredClone(opened.value) };

let render;
let snapshot;
let lastInput;
let saved = false;
const past = [];
const future = [];

const isChanged = () => snapshot !== JSON.stringify(opened.value);

function publish() {
  snapshot = JSON.stringify(edit.value);
  form.elements.base.value = JSON.stringify(edit.base);
  form.elements.value.value = snapshot;
  byId("undo").disabled = !past.length;
  byId("redo").disabled = !future.length;
  byId("unsaved").hidden = !isChanged();
  if (isChanged()) sessionStorage.setItem(storageKey, JSON.stringify(edit));
  else sessionStorage.removeItem(storageKey);
  document.body.dispatchEvent(new Event("edited"));
}

// Call after each change of `edit.value`. Typing on in one `input` is one step to undo.
export function changed(input) {
  if (input?.type !== "text" && input?.type !== "textarea") input = undefined;
  if (!input || input !== lastInput) past.push(snapshot);
  lastInput = input;
  future.length = 0;
  publish();
}

function travel(from, to) {
  if (!from.length) return;
  to.push(snapshot);
  edit.value = JSON.parse(from.pop());
  lastInput = undefined;
  publish();
  render();
}

function review(value) {
  form.elements.value.value = value;
  byId("review").replaceChildren(byId("review-waiting").content.cloneNode(true));
  byId("review-failure").hidden = true;
  dialog.showModal();
  // An answer still on its way describes an earlier state of the page.
  htmx.trigger(byId("review"), "htmx:abort");
  // Failures are heard as events below; the promise also rejects on that abort.
  htmx.ajax("POST", form.dataset.reviewUrl, { source: byId("review"), target: "#review", swap: "innerHTML settle:0ms", values: htmx.values(form) }).catch(() => {});
}

function check() {
  byId("cells").dispatchEvent(new Event("checking"));
  if (byId("cells").reportValidity()) review(snapshot);
}

function fail() {
  byId("review-failure").hidden = false;
  dialog.querySelector(".waiting")?.remove();
}

document.body.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  saved ||= Boolean(detail.xhr.getResponseHeader("HX-Redirect"));
  if (saved) sessionStorage.removeItem(storageKey);
});
dialog.addEventListener("htmx:responseError", fail);
dialog.addEventListener("htmx:sendError", fail);

dialog.addEventListener("click", (event) => event.target.closest("[data-close]") && dialog.close());
// The event comes late, perhaps after the dialog has opened again. The search for records ends with its element.
dialog.addEventListener("close", () => {
  if (dialog.open) return;
  form.elements.value.value = snapshot;
  dialog.querySelector(".impact")?.remove();
});
byId("cells").addEventListener("submit", (event) => event.preventDefault());
byId("check").onclick = check;
byId("undo").onclick = () => travel(past, future);
byId("redo").onclick = () => travel(future, past);
byId("delete")?.addEventListener("click", () => review("null"));
byId("discard").onclick = () => {
  Object.assign(edit, structuredClone(opened));
  past.length = future.length = 0;
  byId("restored").hidden = true;
  publish();
  render();
};

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || dialog.open) return;
  const key = event.key.toLowerCase();
  const typing = event.target.matches("input:not([type=checkbox]), textarea");
  if (key === "s") check();
  else if (key === "z" && !event.shiftKey && !typing) travel(past, future);
  else if ((key === "y" || key === "z") && !typing) travel(future, past);
  else return;
  event.preventDefault();
});

window.addEventListener("beforeunload", (event) => isChanged() && !saved && event.preventDefault());

// `draw` shows `edit.value` in the whole page.
export function start(draw) {
  const kept = sessionStorage.getItem(storageKey);
  if (kept) Object.assign(edit, JSON.parse(kept));
  byId("restored").hidden = !kept;
  render = draw;
  render();
  htmx.process(document.body);
  publish();
}
