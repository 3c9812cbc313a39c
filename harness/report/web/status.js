// A status always shows as a sign or a word, so that nothing rests on its colour.

import { digits, h } from "./dom.js";
import { statusCounts } from "./run.js";

const SIGNS = {
  error: "!",
  fail: "✕",
  xpass: "?",
  new: "+",
  updated: "↻",
  unsupported: "∅",
  xfail: "≈",
  skip: "–",
  pass: "✓",
};

export function sign(status) {
  return h("span.sign", { "data-status": status, role: "img", "aria-label": status }, SIGNS[status]);
}

export function badge(status, text = status) {
  return h("span.badge", { "data-status": status }, h("span", { "aria-hidden": "true" }, SIGNS[status]), text);
}

export function badges(cases) {
  return statusCounts(cases).map(([status, count]) => badge(status, `${digits(count)} ${status}`));
}

export function shareBar(cases) {
  const parts = statusCounts(cases).map(([status, count]) =>
    h("span", { "data-status": status, style: `flex-grow: ${count}`, title: `${digits(count)} ${status}` }),
  );
  return h("div.share", { "aria-hidden": "true" }, parts);
}
