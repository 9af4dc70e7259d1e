"use strict";
// Record text reaches the page only as text nodes, never as markup.

const AT_ONCE = 200;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const findings = data.findings.map(
  ([file, record, code, severity, id, tag, where, message, clause, found, placed, fix, fixed]) => (
    { file: data.files[file], record, code, severity, id, tag, where, message, clause, found, placed, fix, fixed }
  ),
);
const form = byId("filters");
const bars = document.querySelectorAll(".chart button");
let matching = [];
let shown = 0;

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children);
  return made;
}

// Each subfield is isolated, so that they keep their order whichever way each one reads.
function subfields(text) {
  return text.split(/(\$.)/).map((piece, at) => element("bdi", at % 2 ? "code" : "", piece));
}

function field(label, className, [before, marked, after], placed) {
  const mark = placed ? [element("mark", marked ? "" : "gap", ...subfields(marked))] : [];
  const text = element("code", "", ...subfields(before), ...mark, ...subfields(after));
  if (RIGHT_TO_LEFT.test(before + marked + after)) text.dir = "rtl";
  return element("div", className, element("span", "", label), text);
}

function article(finding) {
  const { severity, code, message, clause, found, fixed } = finding;
  const label = element("b", severity, `${severity} ${code}`);
  const fields = element("div", "fields");
  if (found) fields.append(field(finding.where, "found", found, finding.placed));
  fields.append(...fixed.map((one) => field(`${finding.fix} fix`, "fixed", one, true)));
  const where = found || !finding.where ? "" : `${finding.where}: `;
  return element("article", "", element("p", "", label, ` ${where}${message} `, element("cite", "", clause)), fields);
}

function showMore() {
  const end = Math.min(shown + AT_ONCE, matching.length);
  for (; shown < end; shown++) {
    const [previous, finding] = [matching[shown - 1], matching[shown]];
    if (previous?.record !== finding.record || previous.file !== finding.file) {
      const place = element("small", "", `record ${finding.record} of ${finding.file}`);
      byId("findings").append(element("h3", "", element("bdi", "", finding.id || "No 001"), " ", place));
    }
    byId("findings").append(article(finding));
  }
  byId("more").hidden = shown === matching.length;
}

function filter() {
  const wanted = Object.fromEntries(new FormData(form));
  const number = wanted.number.trim().toLowerCase();
  matching = findings.filter(
    (finding) =>
      (!wanted.rule || finding.code === wanted.rule) &&
      (!wanted.field || finding.tag === wanted.field) &&
      (!wanted.severity || finding.severity === wanted.severity) &&
      finding.id.toLowerCase().includes(number),
  );
  const [some, all] = [matching, findings].map((list) => list.length.toLocaleString("en"));
  byId("matches").textContent = `${some} of ${all}${byId("left-out") ? " listed" : ""}`;
  byId("why").textContent = form.elements.rule.selectedOptions[0].dataset.why ?? "";
  byId("why").hidden = !wanted.rule;
  for (const bar of bars) bar.setAttribute("aria-pressed", wanted[bar.dataset.filter] === bar.value);
  byId("findings").replaceChildren();
  shown = 0;
  showMore();
}

for (const bar of bars) {
  bar.addEventListener("click", () => {
    const choice = form.elements[bar.dataset.filter];
    choice.value = choice.value === bar.value ? "" : bar.value;
    filter();
  });
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setTimeout(filter)); // the values go after the event
byId("more").addEventListener("click", showMore);
filter();
