// Filters and sorts the cases. Only those in view stay in the document, which keeps a long report quick.
"use strict";
document.documentElement.classList.add("live", "loading");
addEventListener("DOMContentLoaded", () => {
  const [list, search, verdict, file, shown, more] =
    ["cases", "search", "verdict", "file", "shown", "more"].map(id => document.getElementById(id));
  if (!list) return;
  const PAGE = 200, VERDICTS = ["mismatch", "error", "unconfirmed", "confirmed"];
  const cases = Array.from(list.children, (node, place) => {
    const [verdict, name, , points, families, seconds] =
      Array.from(node.firstElementChild.children, cell => cell.textContent);
    return {
      node, place, verdict, name, file: node.dataset.file, answer: node.dataset.size,
      points: +points.replaceAll(",", ""), families: +families, seconds: +seconds,
      words: `${name} ${node.dataset.words}`.toLowerCase(),
    };
  });
  const byName = new Intl.Collator("en", {numeric: true}).compare;
  const orders = {
    verdict: (a, b) => VERDICTS.indexOf(a) - VERDICTS.indexOf(b),
    name: byName,
    // A count may be too large for a number, so it comes as its length and its first digits.
    answer: (a, b) => (a > b) - (a < b),
  };
  let limit = PAGE;

  function show(most) {
    limit = most;
    const words = search.value.toLowerCase().split(/\s+/);
    const found = cases.filter(c =>
      (verdict.value === "failed" ? c.verdict !== "confirmed" : !verdict.value || c.verdict === verdict.value)
      && (!file.value || c.file === file.value) && words.every(word => c.words.includes(word)));
    list.replaceChildren(...found.slice(0, limit).map(c => c.node));
    for (const deferred of list.querySelectorAll("noscript")) deferred.outerHTML = deferred.textContent;
    const [visible, matching] = [list.children.length, found.length].map(n => n.toLocaleString("en"));
    shown.textContent = found.length ? `Showing ${visible} of ${matching}.` : "No case matches.";
    more.hidden = found.length <= limit;
  }

  const heads = document.querySelectorAll(".heads button");
  for (const head of heads) {
    head.title = `Sort by ${head.className}`;
    head.addEventListener("click", () => {
      const key = head.className, sign = head.dataset.order === "1" ? -1 : 1;
      const compare = orders[key] ?? ((a, b) => a - b);
      for (const other of heads) delete other.dataset.order;
      head.dataset.order = sign;
      cases.sort((a, b) => sign * compare(a[key], b[key]) || a.place - b.place);
      show(PAGE);
    });
  }
  heads[0].dataset.order = 1;
  for (const control of [search, verdict, file]) control.addEventListener("input", () => show(PAGE));
  more.addEventListener("click", () => show(limit + 2 * PAGE));
  show(PAGE);
  document.documentElement.classList.remove("loading");
});
