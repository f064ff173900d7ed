// The tick boxes of the journal: the one in the heading stands for the whole page.

const all = document.querySelector("#tick-all");
const boxes = [...document.querySelectorAll("[name=entries]")];

function show() {
  const count = boxes.filter((box) => box.checked).length;
  all.checked = count === boxes.length;
  all.indeterminate = count > 0 && !all.checked;
  document.querySelector("#selection button").disabled = count === 0;
}

if (all) {
  all.onchange = () => {
    for (const box of boxes) box.checked = all.checked;
    show();
  };
  for (const box of boxes) box.onchange = show;
  addEventListener("pageshow", show);
}
