"use strict";
// Users' text only ever enters the page as text nodes.
// A view is a width and a height in pixels, the point of the grid at its centre, and its pixels for each unit.

const SMALL_MAP = [720, 400];
const MOST_BEHIND_SMALL_MAP = 5000; // Streets. More would be a grey blur, on each of many pages.
const MOST_DOTS = 1500;
const MOST_LABELS = 400;
const FEW_STEPS = 30;
const ARROW_GAP = 90; // Pixels.
const NAME_GAP = 260; // Between two labels of one street.
const LETTER = 6.2; // A letter's width, about.
const SLOW = 25; // Milliseconds. A map that takes longer to draw is only shifted while it moves.

const byId = (id) => document.getElementById(id);
const sheets = [...document.querySelectorAll(".sheet")];
const drawing = byId("drawing") && JSON.parse(byId("drawing").textContent);

// Geometry

function boxOf(lines) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) {
      box.left = Math.min(box.left, line[at]);
      box.right = Math.max(box.right, line[at]);
      box.top = Math.min(box.top, line[at + 1]);
      box.bottom = Math.max(box.bottom, line[at + 1]);
    }
  }
  return box;
}

const boxes = drawing?.lines.map((line) => boxOf([line]));
const linesOf = (journeys) => journeys.flatMap(({ legs }) => legs.map(([arc]) => drawing.lines[arc >> 1]));

function viewOf(lines, width, height) {
  const { left, top, right, bottom } = boxOf(lines);
  const zoom = Math.min((width - 90) / (right - left || 1), (height - 70) / (bottom - top || 1));
  return { width, height, x: (left + right) / 2, y: (top + bottom) / 2, zoom: Math.max(zoom, 1e-5) };
}

const onScreen = (view, x, y) => [(x - view.x) * view.zoom + view.width / 2, (y - view.y) * view.zoom + view.height / 2];
const isInside = (view, [x, y]) => x >= 0 && y >= 0 && x <= view.width && y <= view.height;

function isVisible(view, line) {
  const box = boxes[line];
  const across = (view.width / 2 + 10) / view.zoom;
  const down = (view.height / 2 + 10) / view.zoom;
  return box.right > view.x - across && box.left < view.x + across && box.bottom > view.y - down && box.top < view.y + down;
}

/** Return an arc's points on the screen, so many pixels to its right that both directions show. */
function pointsOf(view, arc, aside = 0) {
  const line = drawing.lines[arc >> 1];
  const points = [];
  for (let at = 0; at < line.length; at += 2) points.push(onScreen(view, line[at], line[at + 1]));
  if (arc & 1) points.reverse();
  if (!aside) return points;
  return points.map(([x, y], at) => {
    const [before, after] = [points[at - 1] ?? [x, y], points[at + 1] ?? [x, y]];
    const share = aside / (distance(before, after) || 1);
    return [x - (after[1] - before[1]) * share, y + (after[0] - before[0]) * share];
  });
}

const distance = (one, other) => Math.hypot(other[0] - one[0], other[1] - one[1]);
const lengthOf = (points) => points.reduce((sum, point, at) => sum + distance(points[at - 1] ?? point, point), 0);

/** Return the point and the heading at a share of the way along some points. */
function along(points, share) {
  let left = lengthOf(points) * share;
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [points[at - 1], points[at]];
    const piece = distance(from, to);
    if (piece > 0 && left <= piece) {
      const point = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * left) / piece);
      return { point, angle: Math.atan2(to[1] - from[1], to[0] - from[0]) };
    }
    left -= piece;
  }
  return { point: points[0], angle: 0 };
}

const moved = ([x, y], angle, ahead, aside) => [
  x + ahead * Math.cos(angle) - aside * Math.sin(angle),
  y + ahead * Math.sin(angle) + aside * Math.cos(angle),
];

// Drawing

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const tenths = (number) => Math.round(number * 10) / 10;
const stroke = (points) => `M${points.map(([x, y]) => `${tenths(x)} ${tenths(y)}`).join("L")}`;
const path = (kind, strokes, attributes = {}) => shape("path", { class: kind, d: strokes.join(""), ...attributes });

/** Writes labels, and leaves out those that would cover an earlier one. */
class Labels {
  constructor(view) {
    this.view = view;
    this.taken = new Set();
    this.nodes = [];
  }

  add(kind, text, point, angle = 0) {
    if (this.nodes.length >= MOST_LABELS || !isInside(this.view, point)) return false;
    const half = (text.length * LETTER) / 2;
    const cells = [];
    for (let ahead = -half; ahead < half + 4; ahead += 4) {
      for (const aside of [-4, 0, 4]) {
        const [x, y] = moved(point, angle, ahead, aside);
        cells.push((x >> 3) * 4096 + (y >> 3));
      }
    }
    if (cells.some((cell) => this.taken.has(cell))) return false;
    for (const cell of cells) this.taken.add(cell);
    const transform = `translate(${point.map(tenths)}) rotate(${tenths((angle * 180) / Math.PI)})`;
    this.nodes.push(shape("text", { class: kind, transform }, text));
    return true;
  }

  addMark(kind, [x, y, text], above) {
    const [left, top] = onScreen(this.view, x, y);
    const half = (text.length * LETTER) / 2 + 4;
    const inFrame = Math.max(half, Math.min(left, this.view.width - half));
    if (!isInside(this.view, [left, top])) return;
    if (!this.add(kind, text, [inFrame, top - above])) this.add(kind, text, [inFrame, top + above]);
  }
}

function drawJourney(view, number, width, lane) {
  const strokes = { serve: [], pass: [], arrows: [] };
  const kerb = drawing.names.length ? 0.7 * width : 0; // Only streets are driven both ways.
  let sinceArrow = ARROW_GAP / 2;
  for (const [arc, serves] of drawing.journeys[number].legs) {
    if (!isVisible(view, arc >> 1)) continue;
    const points = pointsOf(view, arc, serves ? kerb : kerb * (2.4 + 0.9 * lane));
    strokes[serves ? "serve" : "pass"].push(stroke(points));
    const length = lengthOf(points);
    sinceArrow += length;
    if (sinceArrow < ARROW_GAP || length < 9) continue;
    sinceArrow = 0;
    const size = (serves ? 2.5 : 1.5) + width;
    for (const share of length > view.height ? [0.1, 0.3, 0.5, 0.7, 0.9] : [0.6]) {
      const { point, angle } = along(points, share);
      const corners = [[1.2, 0], [-0.9, 0.9], [-0.9, -0.9]];
      strokes.arrows.push(`${stroke(corners.map(([ahead, aside]) => moved(point, angle, ahead * size, aside * size)))}Z`);
    }
  }
  const marked = (kind, extra) => {
    const arcs = drawing.journeys[number][kind].filter((arc) => isVisible(view, arc >> 1));
    return path(kind, arcs.map((arc) => stroke(pointsOf(view, arc, kerb))), { "stroke-width": width + extra });
  };
  return shape(
    "g",
    { class: `journey ${sheets[number].classList[1]}` },
    marked("differs", 10),
    marked("changed", 5),
    path("pass", strokes.pass, { "stroke-width": Math.max(0.7, width / 2) }),
    path("serve", strokes.serve, { "stroke-width": width }),
    path("arrows", strokes.arrows),
  );
}

/** Mark each depot and start with a square, and each other end with a diamond. */
function drawEnds(view, journeys, labels) {
  const square = [[-6, -6], [6, -6], [6, 6], [-6, 6]];
  const diamond = [[0, -8], [8, 0], [0, 8], [-8, 0]];
  const strokes = new Map();
  const starts = [...drawing.depots, ...journeys.map(({ start }) => start)];
  for (const [marks, corners] of [[starts, square], [journeys.map(({ end }) => end), diamond]]) {
    for (const mark of marks) {
      const place = `${mark[0]} ${mark[1]}`;
      if (strokes.has(place)) continue;
      const centre = onScreen(view, mark[0], mark[1]);
      strokes.set(place, `${stroke(corners.map(([x, y]) => moved(centre, 0, x, y)))}Z`);
      labels.addMark("end", mark, 16);
    }
  }
  return path("ends", [...strokes.values()]);
}

function drawMarks(view, labels) {
  const marks = drawing.marks.filter(([x, y]) => isInside(view, onScreen(view, x, y)));
  if (marks.length > MOST_DOTS) return path("dots", []);
  for (const mark of marks) labels.addMark("mark", mark, 11);
  return path("dots", marks.map(([x, y]) => `${stroke([onScreen(view, x, y)])}h0`));
}

/** Number the start of each line of a journey's sheet, on the side on which it is drawn. */
function labelSteps(view, journey, labels) {
  let last = 0;
  for (const [arc, , step] of journey.legs) {
    if (step === last) continue;
    last = step;
    if (!isVisible(view, arc >> 1)) continue;
    const points = pointsOf(view, arc);
    const length = lengthOf(points);
    if (length < 8) continue;
    for (const share of [Math.min(0.4, 26 / length), 0.6, 0.85]) {
      const { point, angle } = along(points, share);
      if (labels.add("step", String(step), moved(point, angle, 0, 15))) break;
    }
  }
}

/** Name the streets, first those that are driven, and first where they are longest. */
function labelStreets(view, visible, journeys, labels) {
  const driven = new Set(journeys.flatMap(({ legs }) => legs.map(([arc]) => arc >> 1)));
  const size = (line) => Math.hypot(boxes[line].right - boxes[line].left, boxes[line].bottom - boxes[line].top);
  const named = visible.filter((line) => drawing.names[line] && size(line) * view.zoom > 14);
  named.sort((one, other) => driven.has(other) - driven.has(one) || size(other) - size(one));
  const written = new Map();
  for (const line of named) {
    const name = drawing.names[line];
    const earlier = written.get(name) ?? [];
    const points = pointsOf(view, 2 * line);
    for (const share of [0.5, 0.25, 0.75]) {
      const { point, angle } = along(points, share);
      if (earlier.some((other) => distance(other, point) < NAME_GAP)) break;
      const upright = Math.atan(Math.tan(angle));
      if (labels.add("name", name, moved(point, upright, 0, driven.has(line) ? -14 : -7), upright)) {
        written.set(name, [...earlier, point]);
        break;
      }
    }
  }
}

function drawScale(view, labels) {
  const { globe, unit } = drawing;
  // Mercator's projection stretches the ground more, the further it is from the equator.
  const stretch = globe ? Math.cosh(((view.y - globe.equator) * unit) / globe.radius) : 1;
  const perPixel = unit / stretch / view.zoom;
  const power = 10 ** Math.floor(Math.log10(130 * perPixel));
  const length = power * [5, 2, 1].find((times) => times * power <= 130 * perPixel || times === 1);
  const spelled = (number) => number.toLocaleString("en", { maximumSignificantDigits: 1 });
  let text = `${spelled(length)} ${length === 1 ? "unit" : "units"}`;
  if (globe) text = length < 1000 ? `${spelled(length)} m` : `${spelled(length / 1000)} km`;
  const [left, right, y] = [12, 12 + length / perPixel, view.height - 9];
  labels.add("length", text, [Math.max((left + right) / 2, (text.length * LETTER) / 2 + 4), y - 9]);
  return path("scale", [stroke([[left, y - 5], [left, y], [right, y], [right, y - 5]])]);
}

/** Return a picture of the streets and of the journeys with these numbers. */
function picture(view, numbers, mostStreets = Infinity) {
  const journeys = numbers.map((number) => drawing.journeys[number]);
  const visible = [...boxes.keys()].filter((line) => isVisible(view, line));
  const asStrokes = (lines) => lines.map((line) => stroke(pointsOf(view, 2 * line)));
  const width = Math.max(1, Math.min(3.2, Math.sqrt((view.width * view.height) / (visible.length + 1)) / 7));
  const labels = new Labels(view);
  const above = [drawScale(view, labels), drawEnds(view, journeys, labels), drawMarks(view, labels)];
  // A few numbers leave room for the names. Of many, only those are written that the names leave room for.
  const lone = journeys.length === 1 ? journeys[0] : { legs: [] };
  const steps = new Set(lone.legs.filter(([arc]) => isVisible(view, arc >> 1)).map(([, , step]) => step)).size;
  if (steps <= FEW_STEPS) labelSteps(view, lone, labels);
  labelStreets(view, visible, journeys, labels);
  if (steps > FEW_STEPS && steps <= MOST_LABELS / 2) labelSteps(view, lone, labels);
  return shape(
    "svg",
    { viewBox: `0 0 ${view.width} ${view.height}`, "aria-hidden": true },
    path("streets", asStrokes(visible.length > mostStreets ? [] : visible)),
    path("skipped", asStrokes(drawing.skipped)),
    ...numbers.map((number, place) => drawJourney(view, number, width, place % 3)),
    ...above,
    ...labels.nodes,
  );
}

// The large map

class LargeMap {
  constructor(frame) {
    this.frame = frame;
    this.numbers = [...drawing.journeys.keys()];
    this.pointers = new Map();
    this.fit();
    new ResizeObserver(() => this.resize()).observe(frame);
    frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    frame.addEventListener("dblclick", (event) => this.zoomBy(2, this.placeOf(event)));
    frame.addEventListener("keydown", (event) => this.onKey(event));
    frame.addEventListener("pointermove", (event) => this.onDrag(event));
    frame.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      frame.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.placeOf(event));
    });
    for (const end of ["pointerup", "pointercancel"]) {
      frame.addEventListener(end, (event) => this.pointers.delete(event.pointerId));
    }
  }

  draw() {
    clearTimeout(this.timer);
    const started = performance.now();
    this.frame.replaceChildren(picture(this.view, this.numbers));
    this.drawn = { ...this.view };
    this.isSlow = performance.now() - started > SLOW;
  }

  /** Shift the last picture to the new view at once, and draw it afresh soon. */
  follow() {
    const { drawn, view } = this;
    const [left, top] = onScreen(view, drawn.x - drawn.width / 2 / drawn.zoom, drawn.y - drawn.height / 2 / drawn.zoom);
    this.frame.firstChild.style.transform = `translate(${left}px, ${top}px) scale(${view.zoom / drawn.zoom})`;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), this.isSlow ? 200 : 0);
  }

  /** Show all of the journeys that are switched on, or else all streets. */
  fit() {
    const journeys = this.numbers.map((number) => drawing.journeys[number]);
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight];
    this.view = viewOf(journeys.length ? linesOf(journeys) : drawing.lines, width, height);
    this.leastZoom = viewOf(drawing.lines, width, height).zoom / 4;
    this.draw();
  }

  resize() {
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight];
    if (!width || matchMedia("print").matches || (width === this.view.width && height === this.view.height)) return;
    Object.assign(this.view, { width, height });
    this.draw();
  }

  moveBy(across, down) {
    this.view.x += across / this.view.zoom;
    this.view.y += down / this.view.zoom;
    this.follow();
  }

  /** Zoom, and keep in its place the point that is so far from the centre. */
  zoomBy(factor, [across, down] = [0, 0]) {
    const before = this.view.zoom;
    this.view.zoom = Math.max(this.leastZoom, Math.min(before * factor, Math.max(before, 2)));
    const gain = this.view.zoom / before - 1;
    this.moveBy(across * gain, down * gain);
  }

  placeOf(event) {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    return [event.clientX - left - width / 2, event.clientY - top - height / 2];
  }

  onWheel(event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 33 * event.deltaY;
    this.zoomBy(2 ** (-pixels / 250), this.placeOf(event));
  }

  /** One pointer drags the map. Of two, each in turn zooms it about the other. */
  onDrag(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    const now = this.placeOf(event);
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((place) => place !== now);
    if (!other) return this.moveBy(before[0] - now[0], before[1] - now[1]);
    this.zoomBy((distance(now, other) || 1) / (distance(before, other) || 1), other);
  }

  onKey(event) {
    const actions = {
      ArrowLeft: () => this.moveBy(-80, 0),
      ArrowRight: () => this.moveBy(80, 0),
      ArrowUp: () => this.moveBy(0, -80),
      ArrowDown: () => this.moveBy(0, 80),
      "+": () => this.zoomBy(2),
      "=": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      0: () => this.fit(),
    };
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  }
}

function connectControls(map) {
  byId("zoom-in").addEventListener("click", () => map.zoomBy(2));
  byId("zoom-out").addEventListener("click", () => map.zoomBy(0.5));
  byId("zoom-fit").addEventListener("click", () => map.fit());
  if (!byId("switches")) return;
  const switches = [...document.querySelectorAll("#switches input")];
  const show = (isOn) => {
    map.numbers = [...switches.keys()].filter(isOn);
    switches.forEach((box, number) => {
      box.checked = isOn(number);
      sheets[number].hidden = !box.checked;
    });
    map.draw();
  };
  byId("switches").addEventListener("change", () => show((number) => switches[number].checked));
  byId("all").addEventListener("click", () => show(() => true));
  byId("none").addEventListener("click", () => show(() => false));
  document.querySelectorAll("#switches li button").forEach((button, own) => {
    button.addEventListener("click", () => {
      show((number) => number === own);
      sheets[own].open = true;
      map.fit();
    });
  });
}

// The sheets

function drawSmallMap(sheet) {
  const frame = sheet.querySelector(".map");
  if (!frame || frame.firstChild) return;
  const number = sheets.indexOf(sheet);
  const view = viewOf(linesOf([drawing.journeys[number]]), ...SMALL_MAP);
  frame.append(picture(view, [number], MOST_BEHIND_SMALL_MAP));
}

/** Draw each small map only once it is seen or printed, as there may be thousands. */
function connectSheets() {
  const watcher = new IntersectionObserver((entries) => {
    for (const { isIntersecting, target } of entries) if (isIntersecting) drawSmallMap(target.closest(".sheet"));
  });
  for (const frame of document.querySelectorAll(".map.small")) watcher.observe(frame);
  for (const button of document.querySelectorAll("button.print")) {
    button.addEventListener("click", () => {
      button.closest(".sheet").classList.add("chosen");
      print();
    });
  }
  let unfolded = [];
  // These replace the handlers of an answer that was shown before.
  window.onbeforeprint = () => {
    const chosen = document.querySelector(".chosen");
    const printed = chosen ? [chosen] : sheets.filter((sheet) => !sheet.hidden);
    unfolded = printed.filter((sheet) => !sheet.open);
    for (const sheet of printed) {
      sheet.open = true;
      drawSmallMap(sheet);
    }
  };
  window.onafterprint = () => {
    for (const sheet of unfolded) sheet.open = false;
    document.querySelector(".chosen")?.classList.remove("chosen");
  };
}

connectSheets();
if (drawing) connectControls(new LargeMap(byId("map")));
