"use strict";

const AXIS_TITLES = { seconds: "Time (s)", work: "Work (gradient evaluations)", iterations: "Iteration" };
const WHY_LEFT_OUT = {
  seconds: "Not timed",
  work: "No work counted",
  iterations: "Not drawn, as an iteration can be several passes",
};

function embeddedData(element) {
  return JSON.parse(element.querySelector("script").textContent);
}

function logAxis(text) {
  return { type: "log", title: { text }, exponentformat: "power", gridcolor: "#e6e6e6" };
}

function setUpConvergence(element) {
  const cases = embeddedData(element);
  const [chart, caseMenu, axisMenu] = [".chart", ".case", ".axis"].map((selector) =>
    element.querySelector(selector),
  );
  // A hidden solver stays hidden when the case or the axis changes.
  const visibility = new Map();

  function draw() {
    for (const trace of chart.data ?? []) visibility.set(trace.name, trace.visible);
    const { curves, range } = cases[caseMenu.selectedIndex];
    const leftOut = curves.filter((curve) => curve.gap.length && !curve[axisMenu.value]);
    // The names are escaped already, and may hold the tags of a formula.
    element.querySelector(".left-out").innerHTML = leftOut.length
      ? `${WHY_LEFT_OUT[axisMenu.value]}: ${leftOut.map((curve) => curve.name).join("; ")}.`
      : "";
    const traces = curves.filter((curve) => curve[axisMenu.value]).map((curve) => ({
      name: curve.name,
      x: curve[axisMenu.value],
      y: curve.gap,
      mode: curve.gap.length > 1 ? "lines" : "markers",
      line: { color: curve.colour, dash: curve.dash, width: 2 },
      visible: visibility.get(curve.name) ?? true,
    }));
    const layout = {
      xaxis: logAxis(AXIS_TITLES[axisMenu.value]),
      yaxis: { ...logAxis("Relative energy gap"), ...(range && { range: [...range] }) },
      showlegend: true,
      margin: { t: 30, r: 10, b: 50, l: 70 },
    };
    const options = { responsive: true, displaylogo: false, showSendToCloud: false };
    Plotly.react(chart, traces, layout, options);
  }

  caseMenu.addEventListener("change", draw);
  axisMenu.addEventListener("change", draw);
  draw();
}

function setUpPictures(element) {
  const { pairs, urls } = embeddedData(element);
  const menu = element.querySelector("select");

  function show() {
    for (const side of ["before", "after"]) {
      element.querySelector(`.${side}`).src = urls[pairs[menu.selectedIndex][side]];
    }
  }

  menu.addEventListener("change", show);
  show();
}

document.querySelectorAll(".pictures").forEach(setUpPictures);
document.querySelectorAll(".convergence").forEach(setUpConvergence);
