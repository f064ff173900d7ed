// "Save and open the next", for a record that was opened from a search.

import { placeInTrail } from "../trail.js";
import { byId } from "./page.js";

const button = byId("save-and-next");
let next, isAsked;

if (button) {
  placeInTrail(button.dataset.record).then((place) => {
    next = place?.next;
    button.hidden = !next;
  });
}

// The wish outlasts a question that the save asks, and ends with the next plain save.
export function askForNext(asked) {
  isAsked = asked;
}

export const afterSaving = (address) =>
  isAsked && next && address === `/records/${button.dataset.record}/` ? `${next}edit/` : address;
