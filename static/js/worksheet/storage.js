// Lists kept in the browser for this draft. Storage may be full or switched off; the editor then works without it.

import { root } from "./page.js";

const PREFIX = `bordereau:${root.dataset.draft}:`;

function orElse(fallback, attempt) {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

export const read = (name) => orElse([], () => JSON.parse(localStorage.getItem(PREFIX + name)) ?? []);

export const write = (name, list) =>
  orElse(null, () => (list.length ? localStorage.setItem(PREFIX + name, JSON.stringify(list)) : localStorage.removeItem(PREFIX + name)));

export const namesStarting = (start) =>
  orElse([], () => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start)).map((key) => key.slice(PREFIX.length)));
