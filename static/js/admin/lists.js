// The pages made of plain lists of rows: a format's types, and a code list.

import { bind, fromTemplate, move, rowAction } from "./binding.js";
import { changed, edit, start } from "./edit.js";

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

class List {
  constructor(section) {
    this.name = section.dataset.list;
    this.body = section.querySelector("tbody");
    this.template = section.querySelector("template");
    this.search = section.querySelector("[data-filter]");
    this.search?.addEventListener("input", () => this.filter());
    section.querySelector("[data-add]").onclick = () => this.insert(this.rows.length);
    section.closest("form").addEventListener("checking", () => this.showAll());
    this.body.addEventListener("click", (event) => this.act(event, event.target.closest("[data-action]")?.dataset.action));
    this.body.addEventListener("keydown", (event) => this.act(event, rowAction(event)));
  }

  get rows() {
    return edit.value[this.name] ?? [];
  }

  draw() {
    this.body.replaceChildren(...this.rows.map((row) => this.line(row)));
    this.filter();
  }

  line(row) {
    const line = fromTemplate(this.template);
    const isNew = "model" in row;
    for (const part of line.querySelectorAll(isNew ? "[data-if-saved]" : "[data-if-new]")) part.remove();
    for (const input of line.querySelectorAll("[data-fixed-once-saved]")) input.readOnly = !isNew;
    bind(line, row, changed);
    return line;
  }

  filter() {
    const query = folded(this.search?.value ?? "");
    this.rows.forEach(({ code, label }, index) => (this.body.rows[index].hidden = !folded(`${code} ${label}`).includes(query)));
  }

  showAll() {
    if (this.search) this.search.value = "";
    this.filter();
  }

  insert(index, cells = {}) {
    const row = { ...JSON.parse(this.template.dataset.blank), ...cells };
    edit.value[this.name] = this.rows.toSpliced(index, 0, row);
    this.body.insertBefore(this.line(row), this.body.rows[index] ?? null);
    changed();
    this.showAll();
    this.body.rows[index].querySelector("input").focus();
  }

  act(event, action) {
    if (!action) return;
    event.preventDefault();
    const line = event.target.closest("tr");
    const index = line.sectionRowIndex;
    const row = this.rows[index];
    if (action === "insert") return this.insert(index + 1);
    if (action === "copy") return this.insert(index + 1, { model: row.code });
    if (action === "remove") {
      this.rows.splice(index, 1);
      (line.nextElementSibling ?? line.previousElementSibling)?.querySelector("[data-action=remove]").focus();
      line.remove();
    } else {
      move(this.rows, row, action === "up" ? -1 : 1);
      // The neighbour is what moves, so that the focus stays.
      if (action === "up" && line.previousElementSibling) line.after(line.previousElementSibling);
      if (action === "down" && line.nextElementSibling) line.before(line.nextElementSibling);
    }
    return changed();
  }
}

const lists = [...document.querySelectorAll("[data-list]")].map((section) => new List(section));

start(() => {
  bind(document.querySelector("[data-root]"), edit.value, changed);
  for (const list of lists) list.draw();
});
