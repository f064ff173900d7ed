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

// A file over the limit is refused when it is chosen, not after it has been sent.

document.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  const { uploadLimit, uploadRefusal } = document.body.dataset;
  const size = [...target.files].reduce((total, file) => total + file.size, 0);
  target.setCustomValidity(size > Number(uploadLimit) ? uploadRefusal : "");
  if (target.validity.customError) target.reportValidity();
}, { capture: true });
