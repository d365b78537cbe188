// The reward over a tenant's whole life, as a chart and as figures.
/* exported showHistory */
"use strict";

/** @typedef {{title: string, colour: string, dash?: number[], of: (point: Point) => number | undefined}} Line */

const CHART_HEIGHT = 240;
const NEWEST_NOTES = 3;
// Each value is the mean of this share of the points. More would calm the lines further, and blur a change.
const SMOOTHING = 0.04;

/** @type {Line[]} Where no visit had an arm, all of the reward is Shortlist's. */
const LINES = [
  { title: "Shortlist", colour: "accent", of: (p) => p.shortlist ?? (p.holdout === undefined ? p.reward : undefined) },
  { title: "Hold-out", colour: "rival", dash: [6, 4], of: (p) => p.holdout },
];

/** @type {{points: Point[], notes: Note[], lines: Line[]}} */
let charted = { points: [], notes: [], lines: [] };

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** @type {uPlot.Axis} */
const AXIS = { stroke: colour("quiet"), font: "12px system-ui, sans-serif", ticks: { show: false } };

const chart = new uPlot(
  {
    width: 0,
    height: CHART_HEIGHT,
    padding: [28, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, setScale: false } },
    scales: {
      x: { time: false, range: (_, __, last) => [0, last || 1] },
      y: { range: (_, __, top) => [0, 1.1 * top || 1] },
    },
    axes: [
      {
        ...AXIS,
        size: 26,
        space: 70,
        grid: { show: false },
        values: (_, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? brief(tick) : "")),
      },
      {
        ...AXIS,
        space: 40,
        grid: { stroke: colour("line"), width: 1 },
        values: (_, ticks) => ticks.map(brief),
        size: (_, labels) => 12 + 8 * Math.max(1, ...(labels ?? []).map((label) => label.length)),
      },
    ],
    series: [{}, ...LINES.map((line) => ({ stroke: colour(line.colour), dash: line.dash, width: 2, spanGaps: true }))],
    hooks: { setCursor: [showLegend] },
  },
  [[], [], []],
  byId("chart"),
);
chart.over.append(element("div", { id: "marks" }));
new ResizeObserver(() => chart.setSize({ width: byId("chart").clientWidth, height: CHART_HEIGHT })).observe(byId("chart"));

/** @param {Status} status */
function showHistory({ history: points, notes = [] }) {
  const lines = LINES.filter((line) => points.some((point) => line.of(point) !== undefined));
  charted = { points, lines, notes: notes.filter((note) => note.round <= (points.at(-1)?.round ?? 0)) };
  chart.setData([points.map((point) => point.round), ...LINES.map((line) => points.map((_, index) => mean(line, upTo(index))))]);
  showLegend();
  showNotes();
  /** @type {(line: Line) => [string, string, (point: Point) => Child]} */
  const column = (line) => [line.title, "figure", (point) => amount(line.of(point))];
  show("figures", table(points, [["Rounds", "name", (point) => span([point])], ...lines.map(column)]));
}

/** Gives the figures under the pointer, or else the latest. */
function showLegend() {
  const { points, lines } = charted;
  const chosen = upTo(chart.cursor.idx ?? points.length - 1);
  show(
    "legend",
    element("span", { class: "quiet" }, chosen.length ? `Rounds ${span(chosen)}` : "No round has ended yet."),
    ...lines.map((line) => element("span", { class: `key ${line.colour}` }, `${line.title} `, element("b", {}, amount(mean(line, chosen))))),
  );
}

/** A note's words take the room between its round and the note before it, so that none overlap. */
function showNotes() {
  const { points, notes } = charted;
  show("marks", ...notes.map((note) => element("div", {}, element("span", {}, note.text))));
  byId("marks").style.gridTemplateColumns = notes
    .map((note, index) => `${(100 * (note.round - (notes[index - 1]?.round ?? 0))) / (points.at(-1)?.round || 1)}%`)
    .join(" ");
  show("notes", ...notes.slice(-NEWEST_NOTES).map((note) => element("li", {}, `Round ${whole(note.round)}: ${note.text}`)));
}

/**
 * Returns the points whose mean is drawn at this one.
 *
 * @param {number} index
 */
function upTo(index) {
  const { points } = charted;
  return points.slice(Math.max(0, index + 1 - Math.ceil(SMOOTHING * points.length)), index + 1);
}

/** @param {Point[]} points */
function span(points) {
  const [first, last] = [points[0].round - points[0].rounds + 1, points[points.length - 1].round];
  return first < last ? `${whole(first)}–${whole(last)}` : whole(last);
}

/**
 * @param {Line} line
 * @param {Point[]} points
 */
function mean(line, points) {
  const known = points.filter((point) => line.of(point) !== undefined);
  const rounds = known.reduce((sum, point) => sum + point.rounds, 0);
  return rounds ? known.reduce((sum, point) => sum + point.rounds * (line.of(point) ?? 0), 0) / rounds : null;
}
