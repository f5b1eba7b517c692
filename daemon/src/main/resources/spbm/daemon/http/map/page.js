// Polls the daemon, and follows the user's taps, drags and pinches.
"use strict";

const STATE_MILLISECONDS = 1000;
const MESH_MILLISECONDS = 2000;
const RATE_SECONDS = 3;
const TAP_PIXELS = 24;
const MAX_ZOOM = 64;
const VIEWS = ["whole", "near", "area"];

const page = {
  state: null,
  mesh: { nodes: [], flows: [], paths: [] },
  graph: { nodes: new Map(), links: [] },
  view: "whole", zoom: 1, panX: 0, panY: 0,
  chosen: "",
  group: "",
};
const pointers = new Map();
let samples = [];
let drawnBy = null;
let draggedPixels = 0;

function redraw() {
  if (page.state) drawnBy = drawMap(page);
}

function show(state) {
  const now = state.status.uptime_s;
  const recent = (each) => each.status.uptime_s < now && each.status.uptime_s > now - RATE_SECONDS - 0.5;
  samples = [...samples.filter(recent), state];
  page.state = state;
  drawHeader(page);
  showWarnings(state.status.warnings);
  drawOwnTables(page);
  drawRates(samples[0], state);
  if (!drawnBy) redraw();
}

function showMesh(mesh) {
  if (!page.state) return;
  const { range_m, size_m } = page.state.status.area;
  page.mesh = mesh;
  page.graph = graphOf(mesh.nodes, (range_m / size_m) * UNITS);
  drawHeader(page);
  choose({});
}

function choose(choice) {
  Object.assign(page, choice);
  drawMeshTables(page);
  redraw();
}

// A page that nobody sees asks nothing, and so takes no air.
async function poll(path, milliseconds, onAnswer) {
  try {
    if (!document.hidden) {
      const response = await fetch(path, { signal: AbortSignal.timeout?.(10_000) }).catch(() => null);
      onAnswer(response?.ok ? await response.json().catch(() => null) : null);
    }
  } finally {
    setTimeout(poll, milliseconds, path, milliseconds, onAnswer);
  }
}

// The point under that pixel, counted from the map's centre, stays where it is.
function zoomBy(wanted, x = 0, y = 0) {
  const factor = Math.min(MAX_ZOOM, Math.max(0.5, page.zoom * wanted)) / page.zoom;
  page.zoom *= factor;
  page.panX = x + (page.panX - x) * factor;
  page.panY = y + (page.panY - y) * factor;
  redraw();
}

function fromCentre(event) {
  const frame = byId("map").getBoundingClientRect();
  return { x: event.clientX - frame.x - frame.width / 2, y: event.clientY - frame.y - frame.height / 2 };
}

function drag(event) {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  const now = fromCentre(event);
  pointers.set(event.pointerId, now);
  draggedPixels += Math.hypot(now.x - before.x, now.y - before.y);
  const other = [...pointers.values()].find((each) => each !== now);
  if (other) {
    const apart = (each) => Math.hypot(each.x - other.x, each.y - other.y) || 1;
    zoomBy(apart(now) / apart(before), other.x, other.y);
  } else {
    page.panX += now.x - before.x;
    page.panY += now.y - before.y;
    redraw();
  }
}

// A finger is wider than a dot, so the nearest node counts.
function tap(event) {
  const at = fromCentre(event);
  const away = (node) => Math.hypot(
    drawnBy.x(node.at.x) - drawnBy.width / 2 - at.x, drawnBy.y(node.at.y) - drawnBy.height / 2 - at.y);
  const near = [...page.graph.nodes.values()].filter((node) => node.at && away(node) < TAP_PIXELS);
  choose({ chosen: near.sort((one, other) => away(one) - away(other))[0]?.node ?? "" });
}

byId("map").addEventListener("pointerdown", (event) => {
  byId("map").setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, fromCentre(event));
  draggedPixels = 0;
});
byId("map").addEventListener("pointermove", drag);
byId("map").addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
byId("map").addEventListener("pointerup", (event) => {
  pointers.delete(event.pointerId);
  if (draggedPixels < TAP_PIXELS / 3) tap(event);
});
byId("map").addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = fromCentre(event);
  zoomBy(event.deltaY < 0 ? 1.25 : 0.8, x, y);
}, { passive: false });
byId("closer").addEventListener("click", () => zoomBy(2));
byId("farther").addEventListener("click", () => zoomBy(0.5));
byId("group").addEventListener("change", (event) => choose({ group: event.target.value }));
byId("tables").addEventListener("click", (event) => {
  const { node, group } = event.target.closest("tr")?.dataset ?? {};
  if (node) choose({ chosen: node === page.chosen ? "" : node });
  if (group) choose({ group: group === page.group ? "" : group });
});
VIEWS.forEach((view) => byId(view).addEventListener("click", () => {
  VIEWS.forEach((each) => byId(each).setAttribute("aria-pressed", each === view));
  choose({ view, zoom: 1, panX: 0, panY: 0 });
}));
addEventListener("resize", redraw);

drawMeshTables(page);
poll("state.json", STATE_MILLISECONDS, (state) => {
  document.body.classList.toggle("stale", !state);
  if (state) show(state);
  else showWarnings(["spbmd does not answer; this is its last known state."]);
}).then(() => poll("mesh.json", MESH_MILLISECONDS, (mesh) => mesh && showMesh(mesh)));
