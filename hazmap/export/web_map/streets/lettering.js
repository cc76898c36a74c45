// @ts-check
/* The street map's names. They are placed for the whole view at once, so none is cut or lies on another. */
import { isAllUncovered, isDrawn, shapesInView } from "./painting.js";

/** @import { Sheet } from "./painting.js" */
/** @import { Lettering, Names, StreetMap } from "./unpacking.js" */

/**
 * @typedef {{x: number, y: number, angle: number}} Spot The middle of a text, and its turn clockwise in radians.
 * @typedef {{box: DOMRect, text: string}} Obstacle A mark or a control over the map, in the canvas's pixels.
 * @typedef {{coverage_edge: string, uncovered: string}} CoverageWords
 */

const CELL_PX = 4;
const SPOT_STEP_PX = 30;
const LINE_HEIGHT = 1.15;
const TYPEFACE = '"Segoe UI", system-ui, "Noto Sans", Arial, sans-serif';

/* Which parts of the canvas are taken, and where each name has been written. */
class Occupancy {
  /** @param {Sheet} sheet */
  constructor({ width, height }) {
    this.columns = Math.floor(width / CELL_PX);
    this.rows = Math.floor(height / CELL_PX);
    this.taken = new Uint8Array(this.columns * this.rows);
    /** @type {Map<string, Spot[]>} */
    this.written = new Map();
  }

  /** @param {Obstacle} obstacle */
  block({ box, text }) {
    const first = Math.max(0, Math.floor(box.left / CELL_PX)), last = Math.min(this.columns, Math.ceil(box.right / CELL_PX));
    for (let row = Math.max(0, Math.floor(box.top / CELL_PX)); row < box.bottom / CELL_PX && first < last; row++) {
      this.taken.fill(1, row * this.columns + first, row * this.columns + last);
    }
    if (text) this.note(text, { x: box.x + box.width / 2, y: box.y + box.height / 2, angle: 0 });
  }

  /**
   * Take a turned rectangle if it is free and wholly on the canvas.
   * @param {Spot} spot
   * @param {number} width
   * @param {number} height
   */
  claim({ x, y, angle }, width, height) {
    const cos = Math.cos(angle), sin = Math.sin(angle), cells = [];
    const along = Math.ceil((1.5 * width) / CELL_PX), across = Math.ceil((1.5 * height) / CELL_PX);
    for (let i = 0; i <= along; i++) {
      for (let j = 0; j <= across; j++) {
        const u = (i / along - 0.5) * width, v = (j / across - 0.5) * height;
        const column = Math.floor((x + u * cos - v * sin) / CELL_PX), row = Math.floor((y + u * sin + v * cos) / CELL_PX);
        if (column < 0 || row < 0 || column >= this.columns || row >= this.rows || this.taken[row * this.columns + column]) return false;
        cells.push(row * this.columns + column);
      }
    }
    cells.forEach((cell) => (this.taken[cell] = 1));
    return true;
  }

  /**
   * @param {string} text
   * @param {Spot} spot
   */
  note(text, spot) {
    const name = text.replaceAll("\n", " ");
    this.written.set(name, [...(this.written.get(name) ?? []), spot]);
  }

  /**
   * @param {string} text
   * @param {Spot} spot
   * @param {number} apart
   */
  isRepeat(text, { x, y }, apart) {
    return this.written.get(text.replaceAll("\n", " "))?.some((other) => Math.hypot(other.x - x, other.y - y) < apart);
  }
}

/**
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 * @param {CoverageWords} words
 * @param {Obstacle[]} obstacles
 */
export function paintNames(sheet, streets, words, obstacles) {
  const { pen } = sheet, room = new Occupancy(sheet);
  obstacles.forEach((obstacle) => room.block(obstacle));
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", strokeStyle: "#ffffffd9" });
  for (const lettering of streets.style.letterings.filter((each) => isDrawn(each, sheet))) {
    const names = streets.names[lettering.group], isEdge = lettering.group === "coverage_edge";
    pen.font = `${lettering.face} ${lettering.size_px}px ${TYPEFACE}`;
    pen.fillStyle = lettering.colour;
    const spot = { x: sheet.width / 2, y: (2 * sheet.height) / 3, angle: 0 };
    if (isEdge && isAllUncovered(sheet, streets)) writeIfFree(sheet, room, lettering, words.uncovered, spot, pen.measureText(words.uncovered).width);
    for (const shape of shapesInView(names, sheet)) {
      if (names.rooms_m[shape] < lettering.room_px * sheet.m_px) continue;
      const text = isEdge ? words.coverage_edge : names.texts[shape], points = pointsOf(sheet, names, shape);
      const width = Math.max(...text.split("\n").map((line) => pen.measureText(line).width));
      if (points.length > 1) {
        spotsAlong(sheet, L.LineUtil.simplify(points, streets.style.straight_px), width, lettering.aside_px).forEach((each) => writeIfFree(sheet, room, lettering, text, each, width));
      } else {
        if (lettering.symbol) paintSymbol(sheet, room, points[0], streets.style.symbols[lettering.symbol], streets.style.symbol_radius_px);
        const gap = lettering.symbol ? streets.style.symbol_radius_px + 2 * CELL_PX : 0;
        if (text) spotsRound(points[0], width, heightOf(text, lettering), gap, lettering).some((each) => writeIfFree(sheet, room, lettering, text, each, width));
      }
    }
  }
}

/**
 * @param {string} text
 * @param {Lettering} lettering
 */
const heightOf = (text, lettering) => text.split("\n").length * lettering.size_px * LINE_HEIGHT;

/**
 * @param {Sheet} sheet
 * @param {Names} names
 * @param {number} shape
 */
function pointsOf({ scale, left, top }, { xy, ringStarts }, shape) {
  const points = [];
  for (let at = ringStarts[shape]; at < ringStarts[shape + 1]; at += 2) points.push(L.point(xy[at] * scale + left, xy[at + 1] * scale + top));
  return points;
}

/**
 * Return the places on a line's straight stretches that hold a text, those with most room to spare first.
 * They are counted from each stretch's middle, so a name stays where it was when the map is moved.
 * @param {Sheet} sheet
 * @param {L.Point[]} corners
 * @param {number} width
 * @param {number} aside
 * @returns {Spot[]}
 */
function spotsAlong(sheet, corners, width, aside) {
  const spots = [];
  for (let index = 1; index < corners.length; index++) {
    const step = corners[index].subtract(corners[index - 1]), middle = corners[index].add(corners[index - 1]).divideBy(2);
    const length = Math.hypot(step.x, step.y), slack = (length - width) / 2;
    /* The arctangent is within a right angle of level, so no text is upside down. One that is upright reads upwards. */
    const slope = Math.atan(step.y / step.x), angle = slope > 1.53 ? slope - Math.PI : slope;
    for (let count = -Math.floor(slack / SPOT_STEP_PX); count <= slack / SPOT_STEP_PX; count++) {
      const { x, y } = middle.add(step.multiplyBy((count * SPOT_STEP_PX) / length)).add([(-aside * step.y) / length, (aside * step.x) / length]);
      if (x > 0 && y > 0 && x < sheet.width && y < sheet.height) spots.push({ x, y, angle, spare: slack - Math.abs(count * SPOT_STEP_PX) });
    }
  }
  return spots.sort((a, b) => b.spare - a.spare);
}

/**
 * @param {L.Point} point
 * @param {number} width
 * @param {number} height
 * @param {number} gap
 * @param {Lettering} lettering
 * @returns {Spot[]}
 */
function spotsRound({ x, y }, width, height, gap, lettering) {
  return lettering.sides.map(([right, up]) => ({ x: x + right * (width / 2 + gap), y: y - up * (height / 2 + gap), angle: 0 }));
}

/**
 * @param {Sheet} sheet
 * @param {Occupancy} room
 * @param {Lettering} lettering
 * @param {string} text
 * @param {Spot} spot
 * @param {number} width
 */
function writeIfFree({ pen }, room, lettering, text, spot, width) {
  if (room.isRepeat(text, spot, lettering.apart_px) || !room.claim(spot, width + CELL_PX, heightOf(text, lettering))) return false;
  room.note(text, spot);
  pen.save();
  pen.translate(spot.x, spot.y);
  pen.rotate(spot.angle);
  pen.lineWidth = lettering.size_px / 4;
  text.split("\n").forEach((line, index, lines) => {
    const down = (index - (lines.length - 1) / 2) * lettering.size_px * LINE_HEIGHT;
    pen.strokeText(line, 0, down);
    pen.fillText(line, 0, down);
  });
  pen.restore();
  return true;
}

/**
 * @param {Sheet} sheet
 * @param {Occupancy} room
 * @param {L.Point} point
 * @param {[number, number][]} outline
 * @param {number} radius
 */
function paintSymbol({ pen }, room, { x, y }, outline, radius) {
  if (!room.claim({ x, y, angle: 0 }, 2 * radius, 2 * radius)) return;
  pen.beginPath();
  outline.forEach(([right, up]) => pen.lineTo(x + right * radius, y - up * radius));
  pen.closePath();
  pen.lineWidth = 2.5;
  pen.stroke();
  pen.fill();
}
