// The previous and the next hit, on a record's page.

import { placeInTrail } from "./trail.js";

const nav = document.getElementById("trail");
const place = await placeInTrail(nav.dataset.record);

if (place) {
  for (const name of ["list", "previous", "next"]) {
    if (place[name]) document.getElementById(`trail-${name}`).href = place[name];
  }
  document.getElementById("trail-rank").textContent = place.rank;
  nav.hidden = false;
}
