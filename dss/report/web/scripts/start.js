// Draws the sections that the report has, and keeps the charts as wide as the window or the paper.

for (const { id } of document.querySelectorAll(".listing")) {
  const [section, field] = id.split("-");
  if (report[section][field]) table(id, report[section][field]);
}
for (const { id } of document.querySelectorAll("section")) sections[id]?.(report[id]);

const sheet = document.querySelector("main");
let drawnWidth = sheet.clientWidth;
let pendingFit;

function fit() {
  if (sheet.clientWidth === drawnWidth) return;
  drawnWidth = sheet.clientWidth;
  redrawAll();
}

function useLayout(isPaper) {
  document.body.classList.toggle("paper", isPaper);
  fit();
}

addEventListener("resize", () => {
  clearTimeout(pendingFit);
  pendingFit = setTimeout(fit, 150);
});
addEventListener("beforeprint", () => useLayout(true));
addEventListener("afterprint", () => useLayout(false));
document.body.dataset.state = "drawn";
