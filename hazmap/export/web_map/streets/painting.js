// @ts-check
/* The street map's ground, roads and houses, on a canvas. */

/** @import { Coat, Rule, Shapes, StreetMap } from "./unpacking.js" */

/**
 * @typedef {object} Sheet A canvas, and how the town lies on it. Lengths are in the page's pixels.
 * @property {CanvasRenderingContext2D} pen
 * @property {number} width
 * @property {number} height
 * @property {number} scale A vertex is drawn at `x * scale + left`, `y * scale + top`.
 * @property {number} left
 * @property {number} top
 * @property {number} m_px Metres of ground in a pixel.
 */

const OVERHANG_PX = 120;
/* A canvas slows down sharply on a path of very many shapes. */
const SHAPES_AT_ONCE = 64;
const HATCH_STEP_PX = 10;
const SPECK_PX = 1.2;

/**
 * @param {Rule} rule
 * @param {Sheet} sheet
 */
export const isDrawn = (rule, { m_px }) => rule.from_m_px < m_px && m_px <= rule.up_to_m_px;

/**
 * @param {Shapes} shapes
 * @param {Sheet} sheet
 */
export function shapesInView({ boxes }, { width, height, scale, left, top }) {
  const west = (-OVERHANG_PX - left) / scale, east = (width + OVERHANG_PX - left) / scale;
  const north = (-OVERHANG_PX - top) / scale, south = (height + OVERHANG_PX - top) / scale;
  const found = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] <= east && boxes[at + 2] >= west && boxes[at + 1] <= south && boxes[at + 3] >= north) found.push(at / 4);
  }
  return found;
}

/**
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 */
export function paintGround(sheet, streets) {
  for (const coat of streets.style.coats.filter((each) => isDrawn(each, sheet))) {
    const shapes = streets.shapes[coat.group];
    paintCoat(sheet, shapes, shapesInView(shapes, sheet), coat);
  }
  paintUncovered(sheet, streets);
}

/**
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 */
export function paintHomes(sheet, { shapes: { buildings }, homes }) {
  const shown = shapesInView(buildings, sheet);
  homes.colours.forEach((colour, rank) => paintCoat(sheet, buildings, shown.filter((shape) => homes.classes[shape] === rank + 1), { colour }));
}

/**
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 */
export function paintBuildingEdges(sheet, { shapes: { buildings }, style: { building_edge: edge } }) {
  if (isDrawn(edge, sheet)) paintCoat(sheet, buildings, shapesInView(buildings, sheet), edge);
}

/**
 * @param {Sheet} sheet
 * @param {Shapes} shapes
 * @param {number[]} shown
 * @param {Partial<Coat> & {colour: string}} coat
 */
function paintCoat(sheet, shapes, shown, { colour, width_px = 0, width_m = 0, dashes_px = [] }) {
  const { pen, scale, left, top } = sheet, { boxes } = shapes;
  pen.fillStyle = pen.strokeStyle = colour;
  pen.lineWidth = width_px + width_m / sheet.m_px;
  pen.lineJoin = "round";
  pen.lineCap = dashes_px.length ? "butt" : "round";
  pen.setLineDash(dashes_px);
  for (let first = 0; first < shown.length; first += SHAPES_AT_ONCE) {
    pen.beginPath();
    for (const shape of shown.slice(first, first + SHAPES_AT_ONCE)) {
      const at = 4 * shape, wide = (boxes[at + 2] - boxes[at]) * scale, high = (boxes[at + 3] - boxes[at + 1]) * scale;
      /* A speck is as good as its box, which is much quicker to fill. */
      if (!width_px && wide < 2 && high < 2) pen.fillRect(boxes[at] * scale + left, boxes[at + 1] * scale + top, Math.max(wide, SPECK_PX), Math.max(high, SPECK_PX));
      else traceShape(sheet, shapes, shape, width_px > 0);
    }
    if (width_px) pen.stroke();
    else pen.fill();
  }
  pen.setLineDash([]);
}

/**
 * @param {Sheet} sheet
 * @param {Shapes} shapes
 * @param {number} shape
 * @param {boolean} skipsUnseen Dashes cost time even far off the canvas.
 */
function traceShape({ pen, width, height, scale, left, top }, { xy, ringStarts, shapeStarts }, shape, skipsUnseen) {
  for (let ring = shapeStarts[shape]; ring < shapeStarts[shape + 1]; ring++) {
    let sidesBefore = 0;
    for (let at = ringStarts[ring]; at < ringStarts[ring + 1]; at += 2) {
      const x = xy[at] * scale + left, y = xy[at + 1] * scale + top;
      const sides = skipsUnseen ? +(x < -OVERHANG_PX) + 2 * +(x > width + OVERHANG_PX) + 4 * +(y < -OVERHANG_PX) + 8 * +(y > height + OVERHANG_PX) : 0;
      if (at === ringStarts[ring] || sides & sidesBefore) pen.moveTo(x, y);
      else pen.lineTo(x, y);
      sidesBefore = sides;
    }
  }
}

/**
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 */
function paintUncovered(sheet, { coverage, style: { uncovered } }) {
  if (!coverage.boxes.length) return;
  const { pen, width, height } = sheet, shown = shapesInView(coverage, sheet);
  pen.save();
  pen.beginPath();
  pen.rect(0, 0, width, height);
  shown.forEach((shape) => traceShape(sheet, coverage, shape, false));
  pen.clip("evenodd");
  pen.fillStyle = uncovered.veil;
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = uncovered.hatch;
  for (let y = Math.round(sheet.top) % HATCH_STEP_PX; y < height; y += HATCH_STEP_PX) pen.fillRect(0, y, width, 0.5);
  pen.restore();
  paintCoat(sheet, coverage, shown, { colour: uncovered.edge, width_px: 1.2 });
}

/**
 * Tell whether the canvas shows nothing but ground that the town does not cover.
 * @param {Sheet} sheet
 * @param {StreetMap} streets
 */
export function isAllUncovered(sheet, { coverage }) {
  const { pen, width, height } = sheet, density = pen.getTransform().a;
  pen.beginPath();
  shapesInView(coverage, sheet).forEach((shape) => traceShape(sheet, coverage, shape, false));
  pen.lineWidth = Math.min(width, height) / 2;
  const [x, y] = [(density * width) / 2, (density * height) / 2];
  return coverage.boxes.length > 0 && !pen.isPointInPath(x, y) && !pen.isPointInStroke(x, y);
}
