// The box at the head of the column ticks the whole page, and shows whether all, some or none are ticked.

const all = document.getElementById("tick-all");
const boxes = [...document.querySelectorAll('input[form="ticked"]')];

function sumUp() {
  all.checked = boxes.every((box) => box.checked);
  all.indeterminate = !all.checked && boxes.some((box) => box.checked);
}

if (all) {
  all.hidden = false;
  all.addEventListener("change", () => boxes.forEach((box) => (box.checked = all.checked)));
  boxes.forEach((box) => box.addEventListener("change", sumUp));
  addEventListener("pageshow", sumUp);
}
