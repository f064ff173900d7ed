// Sizes that CSS cannot give: the height of the top bar, and in some browsers text boxes that grow with their text.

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

new ResizeObserver(([{ target }]) => root.style.setProperty("--top", `${target.offsetHeight}px`)).observe(root.querySelector(".bench-top"));
