import js from "@eslint/js";
import globals from "globals";

// These files came before the linter and are exempt. The list never grows.
const exempt = [
  "static/js/admin/binding.js",
  "static/js/admin/edit.js",
  "static/js/admin/grid.js",
  "static/js/admin/lists.js",
  "static/js/admin/statuses.js",
  "static/js/admin/zone.js",
  "static/js/admin/zone_settings.js",
  "static/js/csrf.js",
  "static/js/lists.js",
  "static/js/site.js",
  "static/js/ticking.js",
  "static/js/worksheet/commands.js",
  "static/js/worksheet/events.js",
  "static/js/worksheet/focus.js",
  "static/js/worksheet/held.js",
  "static/js/worksheet/keys.js",
  "static/js/worksheet/main.js",
  "static/js/worksheet/notices.js",
  "static/js/worksheet/operations.js",
  "static/js/worksheet/page.js",
  "static/js/worksheet/palette.js",
  "static/js/worksheet/patch.js",
  "static/js/worksheet/queue.js",
  "static/js/worksheet/side.js",
  "static/js/worksheet/sizing.js",
  "static/js/worksheet/storage.js",
  "static/js/worksheet/suggestions.js",
];

export default [
  { ignores: ["static/vendor/", ...exempt] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, htmx: "readonly", Idiomorph: "readonly" } } },
];
