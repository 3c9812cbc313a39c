// The filters, and the list of the cases that pass them.

import { button, digits, dropdown, fill, h, paged, setPressed } from "./dom.js";
import { chosenStatuses, filters, onFilter, setFilters, shownGroups, toggleStatus } from "./filters.js";
import { allCases, caseLink, isProblem, statusCounts } from "./run.js";
import { sign } from "./status.js";

const ROWS_AT_FIRST = 25;
const GROUPS_AT_FIRST = 30;

export const searchBox = h("input", {
  type: "search",
  placeholder: "Search  ( / )",
  "aria-label": "Search",
  oninput: () => setFilters({ q: searchBox.value }),
});

const caseList = h("nav.cases", { "aria-label": "Cases" });
let currentCase = null;

function foldersOf(item) {
  const parts = (item.file || item.id).split("/").slice(0, -1);
  return parts.map((_, depth) => parts.slice(0, depth + 1).join("/"));
}

function filterDropdown(field, everything, valuesOf) {
  const values = [...new Set(allCases.flatMap(valuesOf))].sort();
  const options = [["", everything], ...values.map((value) => [value, value])];
  const menu = dropdown(`Filter by ${field}`, options, filters[field], (value) => setFilters({ [field]: value }));
  menu.hidden = !values.length;
  onFilter(() => (menu.value = filters[field]));
  return menu;
}

function statusChip([status, count]) {
  const chip = button([sign(status), `${digits(count)} ${status}`], () => toggleStatus(status), {
    class: "chip",
    "aria-label": `Only ${status} (${digits(count)})`,
  });
  onFilter(() => setPressed(chip, chosenStatuses().includes(status)));
  return chip;
}

function caseRow(item) {
  const split = item.id.lastIndexOf("/") + 1;
  return h(
    "a.row",
    { href: caseLink(item), title: item.id, "aria-current": item === currentCase && "page" },
    h("span.folder", {}, item.id.slice(0, split)),
    h("span.name", {}, item.id.slice(split)),
  );
}

function groupRows(group, isAlone) {
  const size = Math.max(ROWS_AT_FIRST, Math.min(group.cases.indexOf(currentCase) + 10, 2000));
  return h(
    "details",
    { open: isAlone || isProblem(group.status) || group.cases.includes(currentCase) },
    h("summary", {}, sign(group.status), h("span.cause", {}, group.cause), h("span.count", {}, digits(group.cases.length))),
    paged(h("div"), group.cases, size, caseRow),
  );
}

function listCases() {
  const shown = shownGroups();
  const size = Math.max(GROUPS_AT_FIRST, shown.findIndex((group) => group.cases.includes(currentCase)) + 1);
  fill(caseList, paged(h("div"), shown, size, (group) => groupRows(group, shown.length === 1)));
}

export function markCurrent(item) {
  currentCase = item;
  caseList.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (!item) return;
  const findRow = () => [...caseList.querySelectorAll("a.row")].find((row) => row.title === item.id);
  if (!findRow()) listCases();
  const row = findRow();
  if (!row) return;
  row.setAttribute("aria-current", "page");
  row.closest("details").open = true;
  row.scrollIntoView({ block: "nearest" });
}

export function sidebar() {
  onFilter(() => {
    if (searchBox.value !== filters.q) searchBox.value = filters.q;
    listCases();
  });
  const controls = h(
    "div.filters",
    { role: "search" },
    searchBox,
    h("div.chips", {}, statusCounts(allCases).map(statusChip)),
    h("div.menus", {}, filterDropdown("tag", "All tags", (item) => item.tags), filterDropdown("folder", "All folders", foldersOf)),
  );
  return h("aside", {}, controls, caseList);
}
