'use strict';

const element = id => document.getElementById(id);
const run = JSON.parse(element('run').textContent);
const canvas = element('map');
const pen = canvas.getContext('2d');
const nodeCount = run.places[0].length / 3;
const UNPLACED = 1;
const DOWN = 2;
const COLOURS = {
  sender: '#e69f00', reached: '#009e73', missed: '#d6204b', cutOff: '#cc79a7', relay: '#1e88d2',
  other: '#888',
};

let seconds = 0;
let shown = -1; // An index into run.packets.
let playing = false;
let pointer = null;
const view = fitView();

/** The centre and the side of a square that holds every place of the run, in metres. */
function fitView() {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const row of run.places) {
    row.forEach((value, i) => {
      if (i % 3 < 2) {
        low[i % 3] = Math.min(low[i % 3], value / 10);
        high[i % 3] = Math.max(high[i % 3], value / 10);
      }
    });
  }
  const side = Math.max(high[0] - low[0], high[1] - low[1], run.range);
  return {x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2, side: 1.1 * side};
}

const scale = () => Math.min(canvas.clientWidth, canvas.clientHeight) / view.side;
const screenX = metres => canvas.clientWidth / 2 + (metres - view.x) * scale();
const screenY = metres => canvas.clientHeight / 2 - (metres - view.y) * scale();

function nodesNow() {
  const last = run.places.length - 1;
  const step = Math.min(last, seconds / run.duration * last);
  const before = run.places[Math.floor(step)];
  const after = run.places[Math.ceil(step)];
  const between = i => (before[i] + (after[i] - before[i]) * (step % 1)) / 10;
  return Array.from({length: nodeCount}, (_, node) => ({
    x: screenX(between(3 * node)), y: screenY(between(3 * node + 1)), state: before[3 * node + 2],
  }));
}

function line(x0, y0, x1, y1) {
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

/** The larger the square, the heavier its border. Squares too small to see are left out. */
function drawQuadTree() {
  const [west, south, size] = run.area;
  const [left, right] = [screenX(west), screenX(west + size)];
  const [top, bottom] = [screenY(south + size), screenY(south)];
  pen.strokeStyle = '#8884';
  for (let depth = 0; depth <= run.levels && (right - left) / 2 ** depth > 8; depth++) {
    pen.lineWidth = Math.min(3, 0.6 + 0.5 * (run.levels - depth));
    for (let i = 0; i <= 2 ** depth; i++) {
      const offset = i * (right - left) / 2 ** depth;
      line(left + offset, top, left + offset, bottom);
      line(left, top + offset, right, top + offset);
    }
  }
}

function rolesOf(packet) {
  const roles = new Map();
  if (packet) {
    packet.hops.forEach((node, i) => i % 3 === 0 && roles.set(node, 'relay'));
    for (const role of ['reached', 'missed', 'cutOff']) {
      packet[role].forEach(node => roles.set(node, role));
    }
    roles.set(packet.sender, 'sender');
  }
  return roles;
}

/** A broadcast is drawn faintly to the nodes that only overheard it. */
function drawTree(packet, nodes, roles) {
  pen.strokeStyle = pen.fillStyle = COLOURS.relay;
  for (let i = 0; i < packet.hops.length; i += 3) {
    const [from, to] = [nodes[packet.hops[i]], nodes[packet.hops[i + 1]]];
    const used = !packet.hops[i + 2] || roles.has(packet.hops[i + 1]);
    pen.globalAlpha = used ? 0.85 : 0.15;
    pen.lineWidth = used ? 1.8 : 1;
    pen.setLineDash(packet.hops[i + 2] ? [5, 3] : []);
    line(from.x, from.y, to.x, to.y);
    if (used) {
      drawArrowhead(from, to);
    }
  }
  pen.globalAlpha = 1;
  pen.setLineDash([]);
}

function drawArrowhead(from, to) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  pen.beginPath();
  for (const [back, turn] of [[6, 0], [15, 0.25], [15, -0.25]]) {
    pen.lineTo(to.x - back * Math.cos(angle + turn), to.y - back * Math.sin(angle + turn));
  }
  pen.fill();
}

function drawNode({x, y, state}, role) {
  const small = nodeCount > 1000 ? 1.5 : 3.5;
  const radius = role === 'other' ? small : role === 'relay' ? small + 1 : 7;
  pen.strokeStyle = pen.fillStyle = COLOURS[role];
  pen.lineWidth = 2;
  if (state === DOWN) {
    line(x - 4, y - 4, x + 4, y + 4);
    line(x - 4, y + 4, x + 4, y - 4);
    return;
  }
  pen.beginPath();
  if (role === 'sender') {
    pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  } else {
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  if (state === UNPLACED) {
    pen.stroke();
  } else {
    pen.fill();
  }
}

function drawLabels(nodes, roles) {
  pen.fillStyle = getComputedStyle(canvas).color;
  pen.font = '12px system-ui, sans-serif';
  nodes.forEach(({x, y}, node) => {
    const pointed = pointer && Math.hypot(pointer.x - x, pointer.y - y) < 8;
    const notable = roles.has(node) && roles.get(node) !== 'relay' && nodeCount <= 1000;
    if (pointed || notable || nodeCount <= 30) {
      pen.fillText(node, x + 9, y - 7);
    }
    if (pointed) {
      pen.strokeStyle = COLOURS.other;
      pen.lineWidth = 1;
      pen.beginPath();
      pen.arc(x, y, run.range * scale(), 0, 2 * Math.PI);
      pen.stroke();
    }
  });
  const metres = 10 ** Math.floor(Math.log10(view.side / 3));
  pen.fillRect(12, canvas.clientHeight - 10, metres * scale(), 2);
  pen.fillText(`${metres} m`, 12, canvas.clientHeight - 15);
}

function describe(packet) {
  if (!packet) {
    return 'No packet has been sent yet.';
  }
  const members = packet.reached.length + packet.missed.length + packet.cutOff.length;
  const relays = new Set(packet.hops.filter((_, i) => i % 3 === 0));
  relays.delete(packet.sender);
  const some = nodes => nodes.slice(0, 20).join(', ') + (nodes.length > 20 ? ' and more' : '');
  return `Packet ${packet.number}, sent by node ${packet.sender} at ${packet.time.toFixed(2)} s, ` +
      `reached ${packet.reached.length} of ${members} members through ${relays.size} ` +
      (relays.size === 1 ? 'relay.' : 'relays.') +
      (packet.missed.length ? ` Missed: ${some(packet.missed)}.` : '') +
      (packet.cutOff.length ? ` No path: ${some(packet.cutOff)}.` : '');
}

function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const nodes = nodesNow();
  const packet = run.packets[shown];
  const roles = rolesOf(packet);
  drawQuadTree();
  if (packet) {
    drawTree(packet, nodes, roles);
  }
  nodes.forEach((node, index) => drawNode(node, roles.get(index) ?? 'other'));
  drawLabels(nodes, roles);
  element('packet').textContent = describe(packet);
  element('clock').textContent = `${seconds.toFixed(1)} of ${run.duration} s`;
  element('time').value = seconds;
  element('play').textContent = playing ? 'Pause' : 'Play';
}

function seek(time) {
  seconds = Math.min(run.duration, time);
  shown = run.packets.findLastIndex(packet => packet.time <= seconds);
  draw();
}

function showPacket(index) {
  if (run.packets[index]) {
    playing = false;
    shown = index;
    seconds = run.packets[index].time;
    draw();
  }
}

let frame = 0;

function togglePlay() {
  playing = !playing;
  cancelAnimationFrame(frame);
  let last = performance.now();
  const tick = () => {
    if (playing) {
      const now = performance.now();
      const time = seconds + (now - last) / 1000 * element('speed').value;
      last = now;
      playing = time < run.duration;
      seek(time);
      frame = requestAnimationFrame(tick);
    }
  };
  seek(playing && seconds >= run.duration ? 0 : seconds);
  tick();
}

const isLoss = packet => packet.missed.length > 0;

function showNextLoss() {
  const later = run.packets.findIndex((packet, i) => i > shown && isLoss(packet));
  showPacket(later >= 0 ? later : run.packets.findIndex(isLoss));
}

element('play').onclick = togglePlay;
element('previous').onclick = () => showPacket(shown - 1);
element('next').onclick = () => showPacket(shown + 1);
element('loss').onclick = showNextLoss;
element('loss').disabled = !run.packets.some(isLoss);
element('time').max = run.duration;
element('time').oninput = event => seek(Number(event.target.value));
window.onresize = draw;
window.onkeydown = event => {
  const action = {' ': togglePlay, ArrowLeft: element('previous').onclick,
    ArrowRight: element('next').onclick}[event.key];
  if (action && event.target === document.body) {
    event.preventDefault();
    action();
  }
};
canvas.onpointermove = event => {
  pointer = {x: event.offsetX, y: event.offsetY};
  if (event.buttons) {
    view.x -= event.movementX / scale();
    view.y += event.movementY / scale();
  }
  draw();
};
canvas.onwheel = event => {
  event.preventDefault();
  view.side = Math.max(10, Math.min(4e6, view.side * (event.deltaY > 0 ? 1.2 : 1 / 1.2)));
  draw();
};

document.title = element('name').textContent = `${run.name}: ${run.protocol}`;
element('summary').textContent = `${nodeCount} nodes, seed ${run.seed}, ${run.sent} packets` +
    (run.delivered ? `, ${run.delivered}% delivered.` : '.') +
    (run.packets.length < run.sent ? ` This page holds ${run.packets.length} of them.` : '');
const wanted = Number(/^#packet=(\d+)$/.exec(location.hash)?.[1] ?? 0);
draw();
showPacket(run.packets.findIndex(packet => packet.number >= wanted));
