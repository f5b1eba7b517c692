// Fills the header and the tables, with text nodes alone.
"use strict";

const MAX_ROWS = 256;

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)}%`);
const ago = (seconds) => (seconds < 100 ? `${Math.round(seconds)} s ago` : `${Math.round(seconds / 60)} min ago`);
const placeOf = (node) => (node.lat !== null ? `${node.lat.toFixed(5)}, ${node.lon.toFixed(5)}` : node.position ?? "unknown");

// A row may carry data, by which a tap on it chooses a node or a group.
function fillTable(id, rows, data = () => ({})) {
  const lines = rows.slice(0, MAX_ROWS).map((cells, index) => {
    const row = element("tr", ...cells.map((cell) => element("td", cell)));
    Object.assign(row.dataset, data(index));
    return row;
  });
  if (!rows.length || rows.length > MAX_ROWS) {
    const cell = element("td", rows.length ? `and ${rows.length - MAX_ROWS} more` : "none");
    lines.push(element("tr", Object.assign(cell, { className: "empty", colSpan: 4 })));
  }
  byId(id).replaceChildren(...lines);
}

function graded(delivery) {
  return Object.assign(element("span", percent(delivery)), { className: qualityOf(delivery) });
}

function reach(node) {
  if (node.state === "gone") return `gone, seen ${ago(node.age_s)}`;
  return `${node.hops ?? "?"}${node.state === "silent" ? ", silent" : ""}`;
}

function bestDelivery(node) {
  const measured = node.links.map(deliveryOf).filter((share) => share !== null);
  return measured.length ? Math.max(...measured) : null;
}

function drawChosen({ graph, chosen }) {
  const node = graph.nodes.get(chosen);
  byId("chosen").hidden = !node;
  if (!node) return;
  byId("chosen-name").textContent = nameOf(node);
  fillTable("chosen-facts", [
    ["Node", node.node], ["Hops", reach(node)], ["Place", placeOf(node)], ["Release", node.release ?? "unknown"],
    ["Addresses", node.addresses.join(", ") || "none"],
    ["Groups", node.groups.join(", ") + (node.group_count > node.groups.length ? ", …" : "") || "none"],
  ]);
  fillTable("chosen-links", node.links.map((link) => [
    nameOf(graph.nodes.get(link.node) ?? link), graded(link.delivery_out), graded(link.delivery_in), link.rate_mbit ?? "–",
  ]), (index) => ({ node: node.links[index].node }));
}

function drawGroupChoice({ mesh, group }) {
  const all = [...mesh.nodes.flatMap((node) => node.groups), ...mesh.flows.map((flow) => flow.group), group];
  const groups = ["", ...new Set(all.filter(Boolean).sort())];
  const choice = byId("group");
  // Left alone while unchanged, since a new list would close an open one.
  if ([...choice.options].map((option) => option.value).join() !== groups.join() || !choice.length) {
    choice.replaceChildren(...groups.map((each) => new Option(each || "Paths of a group…", each)));
  }
  choice.value = group;
  byId("legend").classList.toggle("with-group", Boolean(group));
}

function drawMeshTables(page) {
  const { nodes, flows } = page.mesh;
  const own = nodes.find((node) => node.hops === 0);
  byId("surveyed").textContent = own ? `asked ${ago(own.age_s)}` : "";
  // Whoever is missing comes first.
  const listed = [...nodes.filter((node) => node.state === "gone"), ...nodes.filter((node) => node.state !== "gone")];
  fillTable("nodes", listed.map((node) => [nameOf(node), reach(node), placeOf(node), graded(bestDelivery(node))]),
    (index) => ({ node: listed[index].node }));
  fillTable("flows", flows.map((flow) => [
    flow.name ?? flow.source,
    flow.group.includes(":") ? `[${flow.group}]:${flow.port}` : `${flow.group}:${flow.port}`,
    flow.kbit_per_s,
    `${(100 * flow.airtime_share).toFixed(1)}%`,
  ]), (index) => ({ group: flows[index].group }));
  drawChosen(page);
  drawGroupChoice(page);
}

function drawOwnTables({ state, graph }) {
  fillTable("groups", state.join.groups.map((group) => [group.address, group.by.join(", ")]));
  fillTable("neighbors", state.neighbortable.neighbors.map((each) => [
    graph.nodes.get(each.node)?.name ?? "–",
    each.node,
    each.other_area ? "other area" : each.distance_m === null ? "unknown" : length(each.distance_m),
    `${each.age_s.toFixed(1)} s`,
  ]));
}

// Rates use the daemon's clock, so a slow link or a sleeping phone does not bend them.
function drawRates(first, last) {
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

function drawHeader({ state: { status }, mesh }) {
  const minutes = Math.floor(status.uptime_s / 60);
  const count = (state) => mesh.nodes.filter((node) => node.state === state).length;
  byId("node").textContent = status.node ? status.name || status.node : "no radio";
  byId("summary").textContent = [
    ...["up", "silent", "gone"].filter(count).map((state) => `${count(state)} ${state}`),
    `${status.protocol} on ${status.interface}`,
    status.security === "sealed" ? "sealed" : "open mesh, no key",
    minutes < 120 ? `running ${minutes} min` : `running ${Math.floor(minutes / 60)} h`,
  ].join(" · ");
}

function showWarnings(texts) {
  const list = byId("warnings");
  // Left alone while unchanged, so that a screen reader says each once.
  if (list.textContent !== texts.join("")) list.replaceChildren(...texts.map((text) => element("li", text)));
}
