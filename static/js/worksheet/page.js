// The elements of the worksheet, and where an element stands in it.

export const byId = (id) => document.getElementById(id);
export const root = byId("worksheet");
export const zones = byId("zones");

export const isTextMode = () => root.dataset.view === "text";
export const isTextField = (element) => element.matches?.("textarea, input[type=text]") ?? false;
export const sectionOf = (element) => element?.closest?.("section.zone");

// The zone and box that an operation from this element is about.
export const placeOf = (element) => ({
  zone: element.closest("[data-zone]")?.dataset.zone ?? "",
  box: element.closest("[data-box]")?.dataset.box ?? "",
});

// An empty signature makes the server send the part again.
export function outdate(element) {
  const part = element.closest("[data-signature]");
  if (part) part.dataset.signature = "";
}
