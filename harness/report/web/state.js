// The resolved state of each pass, with where each value came from.

import { h, section } from "./dom.js";
import { locationLink } from "./source.js";

const OPEN_AT_FIRST = 4;

function settingRow({ name, value, location, written, via }) {
  if (!location) return h("tr.default", {}, h("th", { scope: "row" }, name), h("td", {}, h("code", {}, value)), h("td", {}, "default"));
  const saysMore = written && written.replace(/[\s:]/g, "").toLowerCase() !== `${name}${value}`.replace(/\s/g, "").toLowerCase();
  return h(
    "tr",
    {},
    h("th", { scope: "row" }, name),
    h("td", {}, h("code", {}, value)),
    h("td", {}, locationLink(location), " ", saysMore && h("code.muted", {}, written), via && h("div.muted", {}, via)),
  );
}

export function statePanel({ passes }) {
  const draws = passes.steps.filter((step) => step.settings.length);
  const suspects = new Set([...draws].sort((one, other) => other.touched - one.touched).slice(0, OPEN_AT_FIRST));
  const tables = draws.map((step) =>
    h("details", { open: suspects.has(step) }, h("summary", {}, step.title), h("table.state", {}, h("tbody", {}, step.settings.map(settingRow)))),
  );
  return tables.length > 0 && section("State", null, h("div.states", {}, tables));
}
