// A filter replaces the hits in place; the address follows, so that a reload or a bookmark shows the same list.

import "./ticked-hits.js";

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.successful || !detail.elt.matches(".search-filters")) return;
  history.replaceState(null, "", detail.xhr.responseURL);
  document.getElementById("hits-announced").textContent = document.getElementById("hit-count").textContent;
});

// If that request fails, a page load says why.
for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, ({ detail }) => detail.elt.closest("#search")?.requestSubmit());
}
