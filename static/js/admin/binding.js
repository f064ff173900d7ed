// Ties inputs to the fields of a row. A field is written only when its own input is used, so the rest stays exact.

const twoDigits = (number) => String(number).padStart(2, "0");

export const positionName = ({ start, end }) => (start === end ? twoDigits(start) : `${twoDigits(start)}-${twoDigits(end)}`);
export const shown = (text) => text.replaceAll(" ", "#");

// `data-as` on an input -> how its text becomes the field.
const READERS = {
  text: (text) => text,
  blanks: (text) => text.replaceAll("#", " "),
  number: (text) => (/^\d+$/.test(text) ? Number(text) : null),
  json: (text) => (text ? JSON.parse(text) : null),
};

function show(input, row) {
  const value = row[input.dataset.field] ?? JSON.parse(input.dataset.default ?? '""');
  if (input.type === "checkbox") {
    input.checked = Boolean(value);
    return;
  }
  let text = String(value);
  if (input.dataset.as === "blanks") text = shown(text);
  if (input.dataset.as === "position") text = row.start < 0 ? "" : positionName(row);
  if (input.options && ![...input.options].some((option) => option.value === text)) input.add(new Option(text));
  if (input.value !== text) input.value = text;
}

function store(input, row) {
  if (input.dataset.as === "position") {
    const [, start = -1, end = start] = input.value.match(/^(\d{1,4})(?:-(\d{1,4}))?$/) ?? [];
    Object.assign(row, { start: Number(start), end: Number(end) });
  } else {
    row[input.dataset.field] = input.type === "checkbox" ? input.checked : READERS[input.dataset.as ?? "text"](input.value);
  }
}

export function bind(container, row, changed) {
  for (const input of container.querySelectorAll("[data-field]")) {
    show(input, row);
    input.oninput = () => {
      store(input, row);
      changed(input);
    };
  }
}

// One tick box for each of `options`, a list of [value, label], and for anything else that is chosen already.
export function ticks(container, options, chosen, changed) {
  const others = chosen.filter((value) => !options.some(([own]) => own === value)).map((value) => [value, ""]);
  const prefix = container.dataset.set.endsWith("subfields") ? "$" : "";
  container.replaceChildren(...[...options, ...others].map(([value, text]) => {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", className: "form-check-input" });
    const code = Object.assign(document.createElement("span"), { className: "code", textContent: prefix + shown(value) });
    const label = document.createElement("label");
    box.checked = chosen.includes(value);
    box.oninput = () => {
      chosen = box.checked ? [...chosen, value] : chosen.filter((own) => own !== value);
      changed(chosen);
    };
    label.append(box, " ", code, ` ${text}`);
    return label;
  }));
}

// A label that its cell cuts short is read whole under the pointer.
document.addEventListener("mouseover", ({ target }) => {
  if (target.matches("[data-field=label]")) target.title = target.scrollWidth > target.clientWidth ? target.value : "";
  if (target.matches(".fields select")) target.title = target.selectedOptions[0]?.text ?? "";
});

export const fromTemplate = (template) => document.importNode(template.content.firstElementChild, true);

export function move(rows, row, step) {
  const index = rows.indexOf(row);
  if (rows[index + step]) [rows[index], rows[index + step]] = [rows[index + step], row];
}

// The row action that a key asks for, wherever rows are edited.
export function rowAction({ key, altKey, ctrlKey, isComposing, target }) {
  if (isComposing || ctrlKey) return undefined;
  if (altKey) return target.matches("select") ? undefined : { ArrowUp: "up", ArrowDown: "down" }[key];
  return key === "Enter" && target.matches("input, .status") ? "insert" : undefined;
}
