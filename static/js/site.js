// Drop-down menus are <details class="menu">: they close on Escape and on a click elsewhere.

const openMenus = () => document.querySelectorAll("details.menu[open]");

document.addEventListener("click", (event) => {
  for (const menu of openMenus()) {
    if (!menu.contains(event.target) || event.target.closest(".menu-items :is(a, button)")) menu.open = false;
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
  }
});

// Only one group of a name may be open, so the browser closes the one that htmx inserts beside the old page part.
document.addEventListener("htmx:afterSwap", () => {
  for (const group of document.querySelectorAll(".menu:not([open]) .menu-group:first-of-type")) group.open = true;
});

// A file over the limit is refused when it is chosen, not after it has been sent.

document.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  const { uploadLimit, uploadRefusal } = document.body.dataset;
  const size = [...target.files].reduce((total, file) => total + file.size, 0);
  target.setCustomValidity(size > Number(uploadLimit) ? uploadRefusal : "");
  if (target.validity.customError) target.reportValidity();
}, { capture: true });
