// Uses the report as a reader would, and replaces the page with what it saw.
window.addEventListener("load", async () => {
  const chart = document.querySelector(".chart");
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1000));
  // Plotly puts spaces of no width around a subscript.
  const textOf = (element) => element.textContent.replaceAll("\u200b", "");
  const texts = (selector) => [...document.querySelectorAll(selector)].map(textOf);
  const state = () => ({
    axis: texts(".xtitle")[0],
    lines: chart.querySelectorAll(".scatterlayer .trace").length,
    x: chart.data[0].x,
  });

  await pause();
  const seen = { first: state(), legend: texts(".legendtext"), titles: texts(".experiment h2") };
  seen.highestPower = chart.layout.yaxis.range[1];

  for (const type of ["mousedown", "mouseup"]) {
    chart.querySelector(".legendtoggle").dispatchEvent(new MouseEvent(type, { bubbles: true }));
  }
  await pause();
  seen.afterHiding = state();

  const menu = document.querySelector(".axis");
  menu.value = "iterations";
  menu.dispatchEvent(new Event("change"));
  await pause();
  seen.afterSwitching = state();
  seen.leftOut = texts(".left-out")[0];

  seen.pictureWidths = [...document.querySelectorAll(".pair img")].map((e) => e.naturalWidth);
  seen.verdicts = texts(".experiment td:not(.number) b");
  seen.provenance = texts(".provenance dd");
  seen.requests = performance.getEntriesByType("resource").map((entry) => entry.name);
  document.documentElement.innerHTML = "<body><pre></pre></body>";
  document.querySelector("pre").textContent = JSON.stringify(seen);
});
