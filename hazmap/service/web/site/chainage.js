// @ts-check
/* Kilometres along a route, measured on the WGS 84 ellipsoid as the server measures them.
   Leaflet's sphere would be out by 3 m in each kilometre, and so could put a place beyond the route's end. */

/** @typedef {number[]} LonLat */
/** @typedef {number[]} Vector Metres from the Earth's centre. */

const RADIUS_M = 6378137, SQUARED_ECCENTRICITY = 0.00669437999014, RADIANS = Math.PI / 180;
/* A chord this long is shorter than its arc by a hundredth of a millimetre. */
const LONGEST_CHORD_M = 2000;

/** @param {LonLat} point */
function toVector([lon, lat]) {
  const sin = Math.sin(lat * RADIANS), cos = Math.cos(lat * RADIANS), normal = RADIUS_M / Math.sqrt(1 - SQUARED_ECCENTRICITY * sin * sin);
  return [normal * cos * Math.cos(lon * RADIANS), normal * cos * Math.sin(lon * RADIANS), normal * (1 - SQUARED_ECCENTRICITY) * sin];
}

/** @param {Vector} vector */
const toLonLat = ([x, y, z]) => [Math.atan2(y, x) / RADIANS, Math.atan2(z, (1 - SQUARED_ECCENTRICITY) * Math.hypot(x, y)) / RADIANS];
/** @type {(from: Vector, to: Vector, share: number) => Vector} */
const between = (from, to, share) => from.map((value, axis) => value + (to[axis] - value) * share);
/** @type {(from: Vector, to: Vector) => number} */
const chord = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);

export class Chainage {
  /** @type {Vector[]} */
  #vertices;
  #marksM = [0];

  /** @param {LonLat[]} points */
  constructor(points) {
    const corners = points.map(toVector);
    this.#vertices = corners.slice(0, 1);
    corners.slice(1).forEach((end, index) => {
      const parts = Math.ceil(chord(corners[index], end) / LONGEST_CHORD_M);
      for (let part = 1; part <= parts; part += 1) this.#extend(toVector(toLonLat(between(corners[index], end, part / parts))));
    });
    /* Rounded down to a metre, so that the end itself is on the route. */
    this.lengthKm = Math.floor(this.#marksM[this.#marksM.length - 1] + 0.001) / 1000;
  }

  /** @param {Vector} vertex */
  #extend(vertex) {
    const last = this.#vertices.length - 1;
    this.#marksM.push(this.#marksM[last] + chord(this.#vertices[last], vertex));
    this.#vertices.push(vertex);
  }

  /**
   * Round to a metre, within the route.
   * @param {number} km
   */
  fitted(km) {
    return Math.max(0, Math.min(+km.toFixed(3), this.lengthKm));
  }

  /**
   * @param {number} km
   * @returns {LonLat}
   */
  at(km) {
    const metres = this.fitted(km) * 1000, marks = this.#marksM, next = marks.findIndex((mark) => mark > metres);
    if (next < 0) return toLonLat(this.#vertices[marks.length - 1]);
    return toLonLat(between(this.#vertices[next - 1], this.#vertices[next], (metres - marks[next - 1]) / (marks[next] - marks[next - 1])));
  }

  /**
   * Return the kilometre that is nearest to a point. Where the route passes it twice, `likelyKm` chooses the pass.
   * @param {LonLat} point
   */
  nearestKm(point, likelyKm = 0) {
    const target = toVector(point), marks = this.#marksM;
    let best = { cost: Infinity, metres: 0 };
    for (let index = 1; index < marks.length; index += 1) {
      const from = this.#vertices[index - 1], to = this.#vertices[index], length = marks[index] - marks[index - 1];
      const along = from.reduce((sum, value, axis) => sum + (target[axis] - value) * (to[axis] - value), 0) / length;
      const share = Math.max(0, Math.min(1, along / length)), metres = marks[index - 1] + share * length;
      const cost = chord(between(from, to, share), target) + 1e-5 * Math.abs(metres - likelyKm * 1000);
      if (cost < best.cost) best = { cost, metres };
    }
    return this.fitted(best.metres / 1000);
  }
}
