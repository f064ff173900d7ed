// Operations go to the server in order, one request at a time. Until they are answered they are also kept in the
// browser, and the server ignores one that it has seen: so nothing is lost, and sending again is always safe.

import { csrfToken } from "../csrf.js";
import { byId, root } from "./page.js";
import { namesStarting, read, write } from "./storage.js";

const TYPING_PAUSE = 200;
const RETRY_AFTER = 15000;
const NOT_REPLAYED = ["look", "save", "new-authority", "create-authority", "save-template"];

const thisTab = "tab" + Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
const storedTabs = new Set([thisTab]);
const wire = byId("wire");
let waiting = [];
let sent = null;
let lastNumber = 0;
let failure = "";
let timer;
let page;

export const isWaiting = (test) => waiting.some(test);

// `page.view(operations)` says what the page holds, `page.answer(fragment, operations)` takes the answer, and
// `page.state(state, cause)` shows how things stand. Returns whether operations of an earlier visit were found.
export function connect(handlers) {
  page = handlers;
  waiting = recovered();
  const hasRecovered = waiting.length > 0;
  // The page that this one replaces may have sent its last operations after this one was written.
  if (!hasRecovered && performance.getEntriesByType("navigation")[0]?.type === "reload") send({ action: "look" });
  flush();
  return hasRecovered;
}

export function send(operation, { isTyping = false } = {}) {
  const last = waiting.at(-1);
  const isSameInput = last?.action === "set" && last.name === operation.name && last.tab === thisTab;
  const continues = isTyping && isSameInput && !operation.startsStep && !sent?.includes(last);
  const { was, startsStep } = continues ? waiting.pop() : operation;
  waiting.push({ ...operation, was, startsStep, tab: thisTab, number: ++lastNumber });
  store();
  if (!isTyping) return flush();
  if (!continues || failure) flushIn(TYPING_PAUSE);
  report();
}

export function flush() {
  clearTimeout(timer);
  if (!sent && waiting.length) {
    sent = waiting.filter((operation) => operation.tab === waiting[0].tab);
    const values = { tab: sent[0].tab, operations: JSON.stringify(sent), ...page.view(sent) };
    const request = htmx.ajax("POST", root.dataset.applyUrl, { source: wire, target: wire, swap: "worksheet", values });
    request.catch(() => {}); // htmx:afterRequest reports it
  }
  report();
}

export function skipFirst() {
  if (sent) return;
  waiting.splice(Math.max(0, waiting.findIndex((operation) => operation.action !== "set")), 1);
  failure = "";
  store();
  send({ action: "look" });
}

// Gives up the waiting operations that pass the test, and returns how many there were.
export function forget(test = () => true) {
  const count = waiting.length;
  waiting = waiting.filter((operation) => !test(operation));
  store();
  return count - waiting.length;
}

function flushIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(flush, delay);
}

function report() {
  page.state(failure ? "failed" : waiting.length ? "busy" : "idle", failure);
}

htmx.defineExtension("worksheet", {
  isInlineSwap: () => false,
  handleSwap(style, target, fragment) {
    if (style !== "worksheet") return false;
    if (fragment.querySelector("#outcome")) {
      const answered = sent;
      waiting = waiting.filter((operation) => !answered.includes(operation));
      store();
      page.answer(fragment, answered);
    }
    return [];
  },
});

wire.addEventListener("htmx:afterRequest", ({ detail }) => {
  const isAnswered = !sent.some((operation) => waiting.includes(operation));
  const status = detail.xhr.status;
  const causes = { 0: "network", 401: "login", 403: "login", 404: "gone", 502: "network", 503: "network", 504: "network", 507: "disk" };
  failure = isAnswered ? "" : (causes[status] ?? "server");
  sent = null;
  flushIn(failure ? RETRY_AFTER : 0); // not at once: htmx still holds this request
  report();
});

addEventListener("online", flush);
addEventListener("focus", () => (waiting.length ? flush() : send({ action: "look" }))); // another tab may have written

// A page that is closing cannot wait for an answer.
export function sendBeforeLeaving() {
  const operations = replayable(thisTab);
  if (!operations.length) return;
  const body = new URLSearchParams({ tab: thisTab, operations: JSON.stringify(operations), csrfmiddlewaretoken: csrfToken() });
  navigator.sendBeacon(root.dataset.applyUrl, body);
}

function replayable(tab) {
  return waiting.filter((operation) => operation.tab === tab && !NOT_REPLAYED.includes(operation.action));
}

function store() {
  for (const tab of storedTabs) write(tab, replayable(tab));
}

function recovered() {
  const tabs = namesStarting("tab");
  for (const tab of tabs) storedTabs.add(tab);
  return tabs.flatMap(read).map((operation) => ({ ...operation, echoes: false })); // it was not typed in this page
}
