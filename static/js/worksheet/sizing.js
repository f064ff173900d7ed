// Text boxes grow with their text. CSS does that where the browser can; this does it elsewhere.

import { root } from "./page.js";

const isDoneByCss = CSS.supports("field-sizing", "content");

export function fitBoxes(boxes = root.querySelectorAll(".zones textarea")) {
  if (isDoneByCss) return;
  for (const box of boxes) box.style.height = "";
  const heights = Array.from(boxes, (box) => box.scrollHeight);
  boxes.forEach((box, index) => (box.style.height = `${heights[index] + 2}px`));
}

root.addEventListener("input", ({ target }) => target.matches(".zones textarea") && fitBoxes([target]));
addEventListener("resize", () => fitBoxes());
