// Turns a survey into a graph: each link once, and a place for every node. It draws nothing.
"use strict";

const UNITS = 65536;
const LAYOUT_ROUNDS = 30;
const FEW_LINKS = 20;
// Where nodes without a position were put last, so that the picture does not jump.
let guessed = new Map();

function point(position) {
  const [x, y] = position.split(" ").map((word) => parseInt(word, 16));
  return { x, y };
}

// The worse direction decides, since a unicast needs its acknowledgement. Null if not measured.
function deliveryOf(link) {
  const known = [link.delivery_in, link.delivery_out].filter((share) => share !== null);
  return known.length ? Math.min(...known) : null;
}

function qualityOf(delivery) {
  return delivery === null ? "unmeasured" : delivery >= 0.8 ? "good" : delivery >= 0.5 ? "fair" : "poor";
}

function graphOf(reports, rangeUnits) {
  const nodes = new Map(reports.map((report) => [report.node, { ...report, near: new Map() }]));
  const links = [];
  for (const a of nodes.values()) {
    for (const report of a.links) {
      const b = nodes.get(report.node);
      if (b && b !== a && !a.near.has(b)) {
        const link = { a, b, delivery: deliveryOf(report) };
        a.near.set(b, link);
        b.near.set(a, link);
        links.push(link);
      }
    }
  }
  place([...nodes.values()], 0.75 * rangeUnits);
  markNeeded(links);
  return { nodes, links };
}

// Among many, a link is needed unless two better ones lead round it. So a poor link stands out
// only where the mesh depends on it, and a dense mesh is no thicket.
function markNeeded(links) {
  const span = (link) => Math.hypot(link.a.at.x - link.b.at.x, link.a.at.y - link.b.at.y);
  const grade = (link) => Math.min(0.8, link.delivery ?? 1);
  const better = (one, other) => grade(one) > grade(other) || (grade(one) === grade(other) && span(one) < span(other));
  for (const link of links) {
    link.needed = links.length <= FEW_LINKS || ![...link.a.near].some(([via, first]) =>
      link.b.near.has(via) && better(first, link) && better(link.b.near.get(via), link));
  }
}

// How far each node should be from this one, in links. A poor link is likely a long one.
function distancesFrom(start) {
  const distances = new Map([[start, 0]]);
  const queue = [start];
  for (const node of queue) {
    for (const [next, link] of node.near) {
      const distance = distances.get(node) + 2 - (link.delivery ?? 1);
      if (distance < (distances.get(next) ?? Infinity) - 0.25) {
        distances.set(next, distance);
        queue.push(next);
      }
    }
  }
  return distances;
}

// Moves pairs of nodes towards their distance in the graph, in random order and by ever less.
// Nodes with a position stand still, and so anchor the others.
function place(nodes, linkUnits) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const fixed = nodes.filter((node) => node.position);
  fixed.forEach((node) => (node.at = point(node.position)));
  const centre = fixed[0]?.at ?? { x: UNITS / 2, y: UNITS / 2 };
  const free = nodes.filter((node) => !node.position && (node.state !== "gone" || guessed.has(node.node)));
  const fresh = free.filter((node) => !guessed.has(node.node)).length;
  free.forEach((node) => (node.at = guessed.get(node.node)
    ?? { x: centre.x + (random() - 0.5) * linkUnits, y: centre.y + (random() - 0.5) * linkUnits }));
  const pairs = free.flatMap((node) => [...distancesFrom(node)]
    .filter(([other]) => other.position || other.node < node.node)
    .map(([other, distance]) => ({ node, other, distance, order: random() })))
    .sort((one, other) => one.order - other.order);
  const first = fresh > free.length / 4 ? 100 : fresh ? 1 : 0.02;
  for (let round = 0; round < LAYOUT_ROUNDS; round++) {
    const step = first * (0.02 / first) ** (round / (LAYOUT_ROUNDS - 1));
    pairs.forEach((pair) => pull(pair, Math.min(1, step / pair.distance ** 2), linkUnits));
  }
  guessed = new Map(free.map((node) => [node.node, node.at]));
}

function pull({ node, other, distance }, strength, linkUnits) {
  const [dx, dy] = [node.at.x - other.at.x, node.at.y - other.at.y];
  const apart = Math.hypot(dx, dy) || 1;
  const move = (strength * (apart - distance * linkUnits)) / apart / (other.position ? 1 : 2);
  node.at.x -= dx * move;
  node.at.y -= dy * move;
  if (!other.position) {
    other.at.x += dx * move;
    other.at.y += dy * move;
  }
}
