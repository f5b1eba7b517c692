// Draws /state.json. All that comes from the daemon enters the page as text nodes, never as markup.
"use strict";

const UNITS = 65536;
const POLL_MILLISECONDS = 1000;
const RATE_SECONDS = 3;
const MAX_ROWS = 200;
const MAX_LABELS = 40;
// A square's name has a digit for each step down the quad-tree: [east, north].
const QUADRANTS = { 1: [0, 1], 2: [0, 0], 3: [1, 0], 4: [1, 1] };
const VIEWS = ["near", "members", "area"];

const byId = (id) => document.getElementById(id);
let view = "members";
let samples = [];

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(byId("map").namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function point(position) {
  const [x, y] = position.split(" ").map((word) => parseInt(word, 16));
  return { x, y };
}

function bounds(name) {
  const square = { x: 0, y: 0, side: UNITS };
  for (const digit of name === "all" ? "" : name) {
    square.side /= 2;
    square.x += QUADRANTS[digit][0] * square.side;
    square.y += QUADRANTS[digit][1] * square.side;
  }
  return square;
}

function length(metres) {
  return metres < 1000 ? `${Math.round(metres)} m` : `${+(metres / 1000).toFixed(1)} km`;
}

function memberRows(state) {
  return [...state.membertable.local, ...state.membertable.global].filter((row) => row.group_count);
}

// Maps virtual coordinates to pixels, so that all the points fit and north is up.
function projection(points, width, height) {
  const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = Math.min((width - 40) / (east - west), (height - 56) / (north - south));
  return {
    scale, width, height,
    x: (x) => width / 2 + (x - (west + east) / 2) * scale,
    y: (y) => height / 2 - (y - (south + north) / 2) * scale,
  };
}

function box(to, square, kind) {
  const side = square.side * to.scale;
  return shape("rect", { class: kind, x: to.x(square.x), y: to.y(square.y) - side, width: side, height: side });
}

// The smallest squares of the quad-tree that are large enough to see.
function grid(to, levels) {
  let step = UNITS >> levels;
  while (step * to.scale < 24) step *= 2;
  const lines = [box(to, bounds("all"), "edge")];
  for (let at = step; at < UNITS; at += step) {
    const [x, y] = [to.x(at), to.y(at)];
    if (x > 0 && x < to.width) lines.push(shape("line", { class: "grid", x1: x, x2: x, y1: to.y(0), y2: to.y(UNITS) }));
    if (y > 0 && y < to.height) lines.push(shape("line", { class: "grid", y1: y, y2: y, x1: to.x(0), x2: to.x(UNITS) }));
  }
  return lines;
}

function scaleBar(to, metresPerUnit) {
  const most = (120 / to.scale) * metresPerUnit;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = [5, 2, 1].map((digit) => digit * power).find((each) => each <= most);
  const y = to.height - 6;
  return [
    shape("line", { class: "scale", x1: 6, x2: 6 + (metres / metresPerUnit) * to.scale, y1: y, y2: y }),
    shape("text", { x: 6, y: y - 6 }, length(metres)),
    shape("text", { x: to.width - 30, y: 16 }, "↑ N"),
  ];
}

function squareShapes(to, name) {
  const square = bounds(name);
  const label = shape("text", { class: "square-name", x: to.x(square.x) + 4, y: to.y(square.y + square.side) + 14 }, name);
  return square.side * to.scale > 8 * name.length + 8 ? [box(to, square, "square"), label] : [box(to, square, "square")];
}

function nodeShapes(to, at, kind, name, labelled) {
  const [x, y] = [to.x(at.x), to.y(at.y)];
  const dot = shape("circle", { class: kind, cx: x, cy: y, r: kind === "self" ? 7 : 5 }, shape("title", {}, name));
  return labelled ? [dot, shape("text", { class: "centred", x, y: y + 20 }, name.slice(-5))] : [dot];
}

function drawMap(state) {
  const { area, position, node } = state.status;
  const { clientWidth: width, clientHeight: height } = byId("map");
  const metresPerUnit = area.size_m / UNITS;
  const range = area.range_m / metresPerUnit;
  const self = position && point(position);
  const placed = state.neighbortable.neighbors.filter((each) => each.position);
  const squares = [...new Set(memberRows(state).map((row) => row.square).filter(Boolean))];

  const nodes = [...(self ? [self] : []), ...placed.map((each) => point(each.position))];
  const shown = view === "area" || !nodes.length ? ["all"] : view === "members" ? squares : [];
  const around = nodes.length ? [{ x: nodes[0].x - range, y: nodes[0].y - range, side: 2 * range }] : [];
  const corners = [...around, ...shown.map(bounds)].flatMap((s) => [s, { x: s.x + s.side, y: s.y + s.side }]);
  const to = projection([...nodes, ...corners], width, height);
  const labelled = range * to.scale > 50 && placed.length <= MAX_LABELS;

  const shapes = [...grid(to, area.levels), ...squares.flatMap((name) => squareShapes(to, name))];
  if (self) {
    const [x1, y1] = [to.x(self.x), to.y(self.y)];
    shapes.push(shape("circle", { class: "range", cx: x1, cy: y1, r: range * to.scale }));
    nodes.slice(1).forEach((at) => shapes.push(shape("line", { class: "link", x1, y1, x2: to.x(at.x), y2: to.y(at.y) })));
  }
  placed.forEach((each) => shapes.push(...nodeShapes(to, point(each.position), "neighbor", each.node, labelled)));
  shapes.push(...(self
    ? nodeShapes(to, self, "self", node ?? "", labelled)
    : [shape("text", { class: "centred", x: width / 2, y: height / 2 }, "This node has no position.")]));
  byId("map").replaceChildren(...shapes, ...scaleBar(to, metresPerUnit));
}

function fillTable(id, rows) {
  const lines = rows.slice(0, MAX_ROWS).map((cells) => element("tr", ...cells.map((cell) => element("td", cell))));
  if (!rows.length || rows.length > MAX_ROWS) {
    const cell = element("td", rows.length ? `and ${rows.length - MAX_ROWS} more` : "none");
    lines.push(element("tr", Object.assign(cell, { className: "empty", colSpan: 3 })));
  }
  byId(id).replaceChildren(...lines);
}

function drawTables(state) {
  fillTable("groups", state.join.groups.map((group) => [group.address, group.by.join(", ")]));
  fillTable("neighbors", state.neighbortable.neighbors.map((each) => [
    each.node,
    each.other_area ? "other area" : each.distance_m === null ? "unknown" : length(each.distance_m),
    `${each.age_s.toFixed(1)} s ago`,
  ]));
  fillTable("member-rows", memberRows(state).map((row) => [
    row.node ?? `square ${row.square}`,
    row.groups.join(", ") + (row.group_count > row.groups.length ? ", …" : ""),
  ]));
}

// Rates use the daemon's clock, so a slow link or a sleeping phone does not bend them.
function drawRates() {
  const [first, last] = [samples[0], samples.at(-1)];
  const seconds = last.status.uptime_s - first.status.uptime_s;
  const drops = Object.keys(last.stats).filter((name) => name.startsWith("drop_"));
  const rates = [
    ["Packets sent", ["packets_sent"], 1],
    ["Delivered", ["packets_delivered"], 1],
    ["Relayed", ["packets_relayed"], 1],
    ["Dropped", drops, 1],
    ["kbit out", ["bytes_sent"], 8 / 1000],
    ["kbit in", ["bytes_received"], 8 / 1000],
  ];
  byId("rates").replaceChildren(...rates.map(([label, names, factor]) => {
    const growth = names.reduce((sum, name) => sum + Math.max(0, last.stats[name] - first.stats[name] || 0), 0);
    const rate = (growth * factor) / seconds;
    return element("div", element("dt", label), element("dd", seconds > 0 ? rate.toFixed(rate < 10 ? 1 : 0) : "–"));
  }));
}

function drawHeader(status) {
  const minutes = Math.floor(status.uptime_s / 60);
  byId("node").textContent = status.node ?? "no radio";
  byId("summary").textContent = [
    `${status.protocol} on ${status.interface}`,
    status.security === "sealed" ? "sealed" : "open mesh, no key",
    status.square ? `square ${status.square}` : "no position",
    minutes < 120 ? `up ${minutes} min` : `up ${Math.floor(minutes / 60)} h`,
  ].join(" · ");
}

function showWarnings(texts) {
  const list = byId("warnings");
  // Left alone while unchanged, so that a screen reader says each once.
  if (list.textContent !== texts.join("")) list.replaceChildren(...texts.map((text) => element("li", text)));
}

function show(state) {
  const now = state.status.uptime_s;
  const recent = (each) => each.status.uptime_s < now && each.status.uptime_s > now - RATE_SECONDS - 0.5;
  samples = [...samples.filter(recent), state];
  drawHeader(state.status);
  showWarnings(state.status.warnings);
  drawTables(state);
  drawRates();
  drawMap(state);
}

async function poll() {
  const response = await fetch("state.json", { signal: AbortSignal.timeout?.(10_000) }).catch(() => null);
  const state = response?.ok ? await response.json().catch(() => null) : null;
  setTimeout(poll, POLL_MILLISECONDS);
  document.body.classList.toggle("stale", !state);
  if (state) show(state);
  else showWarnings(["spbmd does not answer; this is its last known state."]);
}

function redraw() {
  if (samples.length) drawMap(samples.at(-1));
}

VIEWS.forEach((name) => byId(name).addEventListener("click", () => {
  view = name;
  VIEWS.forEach((each) => byId(each).setAttribute("aria-pressed", each === view));
  redraw();
}));
addEventListener("resize", redraw);
poll();
