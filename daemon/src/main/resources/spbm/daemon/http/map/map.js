// Draws the graph in SVG. All that comes from the mesh enters the page as text nodes, never as markup.
"use strict";

// A square's name has a digit for each step down the quad-tree: [east, north].
const QUADRANTS = { 1: [0, 1], 2: [0, 0], 3: [1, 0], 4: [1, 1] };
const MAX_LABEL_LETTERS = 18;
const LETTER_PIXELS = 7;
const LINE_PIXELS = 14;

const byId = (id) => document.getElementById(id);
const nameOf = (node) => node.name ?? node.node;

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(byId("map").namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function length(metres) {
  return metres < 1000 ? `${Math.round(metres)} m` : `${+(metres / 1000).toFixed(1)} km`;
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

// Maps virtual coordinates to pixels, so that all the points fit and north is up, and then zooms.
function projection(points, leastUnits, { zoom, panX, panY }) {
  const { clientWidth: width, clientHeight: height } = byId("map");
  const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = zoom * Math.min(
    (width - 64) / Math.max(leastUnits, east - west), (height - 72) / Math.max(leastUnits, north - south));
  return {
    scale, width, height,
    x: (x) => width / 2 + panX + (x - (west + east) / 2) * scale,
    y: (y) => height / 2 + panY - 6 - (y - (south + north) / 2) * scale,
  };
}

function box(to, square, kind) {
  const side = square.side * to.scale;
  return shape("rect", { class: kind, x: to.x(square.x), y: to.y(square.y) - side, width: side, height: side });
}

// The smallest squares of the quad-tree that are large enough to see.
function grid(to, levels) {
  let step = UNITS >> levels;
  while (step * to.scale < 48) step *= 2;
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

function line(to, a, b, kind) {
  return shape("line", { class: kind, x1: to.x(a.at.x), y1: to.y(a.at.y), x2: to.x(b.at.x), y2: to.y(b.at.y) });
}

function circle(to, node, radius, kind, ...children) {
  return shape("circle", { class: kind, cx: to.x(node.at.x), cy: to.y(node.at.y), r: radius }, ...children);
}

function linkShapes(to, links, chosen) {
  const strong = (link) => (chosen ? link.a === chosen || link.b === chosen : link.needed);
  return [...links.filter((link) => !strong(link)), ...links.filter(strong)]
    .map((link) => line(to, link.a, link.b, `link ${qualityOf(link.delivery)}${strong(link) ? "" : " spare"}`));
}

function arrow(to, from, target) {
  const [x, y] = [to.x(0.4 * from.at.x + 0.6 * target.at.x), to.y(0.4 * from.at.y + 0.6 * target.at.y)];
  const degrees = (Math.atan2(from.at.y - target.at.y, target.at.x - from.at.x) * 180) / Math.PI;
  return [
    line(to, from, target, "path"),
    shape("path", { class: "arrow", d: "M5 0L-5 4.5V-4.5Z", transform: `translate(${x} ${y}) rotate(${degrees})` }),
  ];
}

function groupShapes(to, { graph, mesh, group }, radius) {
  const drawn = (ids) => [...new Set(ids)].map((id) => graph.nodes.get(id)).filter((node) => node?.at);
  const paths = mesh.paths.find((each) => each.group === group) ?? { hops: [], repeaters: [] };
  const members = mesh.nodes.filter((node) => node.groups.includes(group)).map((node) => node.node);
  const sources = mesh.flows.filter((flow) => flow.group === group).map((flow) => flow.node);
  return [
    ...drawn(paths.repeaters).map((node) => circle(to, node, 3.2 * radius, "repeater")),
    ...paths.hops.map(drawn).filter((ends) => ends.length === 2).flatMap((ends) => arrow(to, ...ends)),
    ...drawn(members).map((node) => circle(to, node, radius + 4, "member")),
    ...drawn(sources).map((node) => circle(to, node, radius + 4, "source")),
  ];
}

function dot(to, node, radius, chosen) {
  const kinds = [
    "node", node.state, node.hops === 0 && "self", node.hops === 1 && "neighbor",
    !node.position && "unplaced", node === chosen && "chosen",
  ];
  const size = node.hops === 0 ? radius + 2 : radius;
  return circle(to, node, size, kinds.filter(Boolean).join(" "), shape("title", {}, nameOf(node)));
}

// The first nodes choose first. A name goes below its node, above or beside it, or waits for a zoom.
function labels(to, nodes, radius) {
  const taken = nodes.map((node) => ({ x: to.x(node.at.x), y: to.y(node.at.y), width: 2 * radius, height: 2 * radius }));
  const fits = (spot) => Math.abs(spot.x - to.width / 2) <= (to.width - spot.width) / 2 && taken.every((other) =>
    2 * Math.abs(spot.x - other.x) >= spot.width + other.width || 2 * Math.abs(spot.y - other.y) >= spot.height + other.height);
  return nodes.flatMap((node, index) => {
    const letters = [...(node.name ?? node.node.slice(-8))];
    const text = letters.length > MAX_LABEL_LETTERS ? `${letters.slice(0, MAX_LABEL_LETTERS - 1).join("")}…` : letters.join("");
    const width = text.length * LETTER_PIXELS + 4;
    const [across, down] = [radius + 4 + width / 2, radius + 4 + LINE_PIXELS / 2];
    const spots = [[0, down], [0, -down], [across, 0], [-across, 0]]
      .map(([dx, dy]) => ({ x: to.x(node.at.x) + dx, y: to.y(node.at.y) + dy, width, height: LINE_PIXELS }));
    const spot = spots.find(fits) ?? (index === 0 ? spots[0] : null);
    if (!spot) return [];
    taken.push(spot);
    return [shape("text", { class: `label ${node.state}`, x: spot.x, y: spot.y + 4 }, text)];
  });
}

function pointsInView(view, nodes, self, range) {
  if (view === "area" || !nodes.length) return [{ x: 0, y: 0 }, { x: UNITS, y: UNITS }];
  if (view === "near" && self) return [-range, range].map((by) => ({ x: self.at.x + by, y: self.at.y + by }));
  return nodes.map((node) => node.at);
}

// Gives the projection, by which a tap finds its node.
function drawMap(page) {
  const { state, graph, group } = page;
  const { area } = state.status;
  const metresPerUnit = area.size_m / UNITS;
  const range = area.range_m / metresPerUnit;
  const nodes = [...graph.nodes.values()].filter((node) => node.at);
  const self = nodes.find((node) => node.hops === 0);
  const chosen = nodes.find((node) => node.node === page.chosen);
  const to = projection(pointsInView(page.view, nodes, self, range), range / 8, page);
  const radius = Math.max(3, Math.min(6, Math.sqrt((to.width * to.height) / nodes.length) * page.zoom / 10));
  const geographic = nodes.some((node) => node.position);
  const squares = [...state.membertable.local, ...state.membertable.global]
    .filter((row) => row.square && row.group_count && page.view !== "whole").map((row) => row.square);
  const first = [...new Set([chosen, self, ...nodes.filter((node) => node.state !== "up")].filter(Boolean))];

  byId("map").classList.toggle("of-group", Boolean(group));
  byId("map").replaceChildren(
    ...(geographic ? grid(to, area.levels) : []),
    ...[...new Set(squares)].map((name) => box(to, bounds(name), "square")),
    ...(self?.position ? [circle(to, self, range * to.scale, "range")] : []),
    ...linkShapes(to, graph.links, chosen),
    ...(group ? groupShapes(to, page, radius) : []),
    ...[...nodes.filter((node) => node !== self), ...(self ? [self] : [])].map((node) => dot(to, node, radius, chosen)),
    ...labels(to, [...first, ...nodes.filter((node) => !first.includes(node))], radius),
    ...(geographic ? scaleBar(to, metresPerUnit)
      : [shape("text", { x: 6, y: to.height - 6 }, nodes.length ? "Laid out by links: no node has a position" : "Asking the mesh…")]),
  );
  return to;
}
