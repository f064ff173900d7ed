// The box at the head of a column ticks the whole page, and shows whether all, some or none are ticked.
// It names the form of the other boxes, whose button may wait for a tick.

const all = document.getElementById("tick-all");

if (all) {
  const form = document.getElementById(all.dataset.form);
  const boxes = [...form.elements].filter((element) => element.type === "checkbox");

  const sumUp = () => {
    const count = boxes.filter((box) => box.checked).length;
    all.checked = count === boxes.length;
    all.indeterminate = count > 0 && !all.checked;
    for (const button of form.querySelectorAll("[data-needs-tick]")) button.disabled = count === 0;
  };

  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
    sumUp();
  });
  for (const box of boxes) box.addEventListener("change", sumUp);
  addEventListener("pageshow", sumUp);
}
