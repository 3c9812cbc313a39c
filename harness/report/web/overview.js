// The first screen: what went wrong, by cause; then the matrices and the cases that passed.

import { tickAllButton, tickBox } from "./approval.js";
import { button, counted, digits, h, paged } from "./dom.js";
import { clearFilters, isFiltered, shownGroups } from "./filters.js";
import { allCases, caseLink, evidenceFile, matrixLink, run } from "./run.js";
import { badge, badges, shareBar } from "./status.js";
import { thumbnail } from "./thumbnails.js";

const CARDS_AT_FIRST = 6;
const CAUSES_AT_FIRST = 20;
const MATRICES_AT_FIRST = 48;
const TILES_AT_FIRST = 96;

/** [name, path] of the PNG files that show a case. */
export function imageFiles(item) {
  return ["golden", "expected", "actual", "diff"]
    .map((name) => [name, evidenceFile(item, `${name}.png`)])
    .filter(([, path]) => path);
}

function caseCard(item) {
  const figures = imageFiles(item).map(([name, src]) =>
    h("figure", {}, h("img", { loading: "lazy", src, alt: `${name} image` }), h("figcaption", {}, name)),
  );
  return h(
    "article.card",
    {},
    h("header", {}, h("a.id", { href: caseLink(item) }, item.id), tickBox(item)),
    figures.length > 0 && h("a.figures", { href: caseLink(item), tabindex: "-1" }, figures),
    item.message && h("p.excerpt", {}, item.message),
  );
}

function block(title, count, aside, content) {
  const heading = h("h2", {}, title, h("span.count", {}, digits(count)));
  return count > 0 && h("section.block", {}, h("header", {}, heading, aside), content);
}

function causeBlock({ status, cause, cases }) {
  const cards = paged(h("div.cards"), cases, CARDS_AT_FIRST, caseCard);
  return block([badge(status), h("span.cause", {}, cause)], cases.length, tickAllButton(cases), cards);
}

function matrixCard(matrix) {
  const samples = Math.min(matrix.cases.length, 4);
  const spread = Array.from({ length: samples }, (_, at) => matrix.cases[Math.floor(((at + 0.5) * matrix.cases.length) / samples)]);
  return h(
    "a.card.matrix-card",
    { href: matrixLink(matrix) },
    h("span.samples", {}, spread.map(thumbnail)),
    h("span.id", {}, matrix.name),
    h("span.muted", {}, matrix.axes.join(" × ")),
    h("span.facts", {}, badges(matrix.cases)),
  );
}

function tile(item) {
  return h("a.tile", { href: caseLink(item), title: item.description || item.id }, thumbnail(item), h("span", {}, item.id));
}

function runNotes() {
  const orphans =
    run.orphans.length > 0 &&
    h(
      "details.note",
      {},
      h("summary", {}, `No case owns ${counted(run.orphans.length, "golden")}. `, h("code", {}, "harness approve --prune"), " removes such."),
      paged(h("ul"), run.orphans, 100, (id) => h("li", {}, id)),
    );
  return [run.notes.map((note) => h("p.note", {}, note)), orphans];
}

export function overview() {
  const shown = shownGroups();
  const cases = shown.flatMap((group) => group.cases);
  const causes = shown.filter((group) => group.status !== "pass");
  const shownMatrices = [...new Set(cases.map((item) => item.matrix).filter(Boolean))];
  const passed = cases.filter((item) => item.status === "pass" && (isFiltered() || !item.matrix));
  return [
    h("div.title", {}, h("h1", {}, run.headline)),
    shareBar(allCases),
    runNotes(),
    isFiltered() &&
      h("p.filtered", { role: "status" }, `The filters leave ${counted(cases.length, "case")}. `, button("Clear filters", clearFilters)),
    paged(h("div"), causes, CAUSES_AT_FIRST, causeBlock),
    block("Matrices", shownMatrices.length, null, paged(h("div.cards.small"), shownMatrices, MATRICES_AT_FIRST, matrixCard)),
    block(shownMatrices.length && !isFiltered() ? "Other cases that passed" : "Passed", passed.length, null, paged(h("div.tiles"), passed, TILES_AT_FIRST, tile)),
  ];
}
