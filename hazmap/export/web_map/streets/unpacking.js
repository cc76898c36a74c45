// @ts-check
/* The inverse of street_map/packing.py. The style's fields are described in street_map/style.py. */

/**
 * @typedef {{steps: number[], vertices: number[], rings: number[]}} Steps
 * @typedef {{group: string, colour: string, from_m_px: number, up_to_m_px: number}} Rule
 * @typedef {Rule & {width_px: number, width_m: number, dashes_px: number[]}} Coat
 * @typedef {Rule & {size_px: number, face: string, apart_px: number, room_px: number, symbol: string | null, aside_px: number, sides: number[][]}} Lettering
 * @typedef {{name: string, bounds: [number, number, number, number], is_invented: boolean, credit: string}} About
 *
 * @typedef {object} Style
 * @property {Coat[]} coats
 * @property {Coat} building_edge
 * @property {Lettering[]} letterings
 * @property {Record<string, [number, number][]>} symbols
 * @property {number} symbol_radius_px
 * @property {{veil: string, hatch: string, edge: string}} uncovered
 * @property {number} straight_px
 *
 * @typedef {object} Shapes
 * @property {Int32Array} xy Pixels of the map's `zoom`, from its `origin`.
 * @property {Int32Array} ringStarts Where each ring begins in `xy`, and where the last ends.
 * @property {Int32Array} shapeStarts Each shape's first ring, and the number of rings.
 * @property {Int32Array} boxes Each shape's left, top, right and bottom.
 *
 * @typedef {Shapes & {texts: string[], rooms_m: number[]}} Names
 *
 * @typedef {object} StreetMap
 * @property {About} about
 * @property {string} osm_credit
 * @property {number} zoom
 * @property {[number, number]} origin
 * @property {Style} style
 * @property {Record<string, Shapes>} shapes
 * @property {Record<string, Names>} names
 * @property {Shapes} coverage
 * @property {{classes: number[], colours: string[]}} homes
 */

/**
 * @param {Blob} gzipped
 * @returns {Promise<StreetMap>}
 */
export async function unpackStreets(gzipped) {
  const packed = await new Response(gzipped.stream().pipeThrough(new DecompressionStream("gzip"))).json();
  /** @param {Record<string, Steps>} groups */
  const each = (groups) => Object.fromEntries(Object.entries(groups).map(([group, steps]) => [group, unpackShapes(steps)]));
  return { ...packed, shapes: each(packed.shapes), names: each(packed.names), coverage: unpackShapes(packed.coverage) };
}

/**
 * @param {Steps} packed
 * @returns {Shapes}
 */
function unpackShapes({ steps, vertices, rings, ...others }) {
  const xy = Int32Array.from(steps);
  for (let at = 2; at < xy.length; at++) xy[at] += xy[at - 2];
  const ringStarts = runningTotals(vertices, 2), shapeStarts = runningTotals(rings, 1), boxes = new Int32Array(4 * rings.length);
  for (let shape = 0; shape < rings.length; shape++) {
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
    for (let at = ringStarts[shapeStarts[shape]]; at < ringStarts[shapeStarts[shape] + 1]; at += 2) {
      left = Math.min(left, xy[at]);
      right = Math.max(right, xy[at]);
      top = Math.min(top, xy[at + 1]);
      bottom = Math.max(bottom, xy[at + 1]);
    }
    boxes.set([left, top, right, bottom], 4 * shape);
  }
  return { ...others, xy, ringStarts, shapeStarts, boxes };
}

/**
 * @param {number[]} counts
 * @param {number} factor
 */
function runningTotals(counts, factor) {
  const totals = new Int32Array(counts.length + 1);
  counts.forEach((count, index) => (totals[index + 1] = totals[index] + factor * count));
  return totals;
}
