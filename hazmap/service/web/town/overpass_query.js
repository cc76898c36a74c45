// @ts-check
/* What a town needs of OpenStreetMap, in Overpass QL. */

/** @import { Box } from "./current.js" */

/* These are the servers' own defaults. A request that declares more is the first to be turned away. */
export const TIMEOUT_S = 180;
const MOST_MEMORY_BYTES = 512 * 2 ** 20;
/** hazmap's own limit: a town with its surroundings, but not a region. */
export const MOST_AREA_KM2 = 600;

/**
 * Ask for every node and way in the box, so that the rules for homes and facilities may read any tag.
 * Relations come whole, but only outlines: a route or a country's border would bring in far more than the town.
 * A boundary that lies all round the box touches nothing in it, and is found from its middle.
 * A federal district comes without its border, only to name the regions that belong to it.
 * @param {Box} box It must not cross 180°.
 */
export function overpassQuery([west, south, east, north]) {
  const box = `(${south},${west},${north},${east})`, middle = `(${((south + north) / 2).toFixed(5)},${((west + east) / 2).toFixed(5)})`;
  const local = '[boundary=administrative][admin_level~"^([4-9]|10|11)$"]';
  const settlement = '[place~"^(city|town|village|hamlet|isolated_dwelling|suburb|borough|allotments)$"]';
  return `[out:xml][timeout:${TIMEOUT_S}][maxsize:${MOST_MEMORY_BYTES}];
is_in${middle}->.around;
(
  node${box};
  way${box};
  rel[type=multipolygon][!boundary][place!~"^(sea|ocean|island|archipelago|region)$"]${box};
  rel${local}${box};
  rel${settlement}${box};
  rel(pivot.around)${local};
  rel(pivot.around)${settlement};
  way(pivot.around)${settlement};
);
(._; >; rel(pivot.around)[boundary=administrative][admin_level=3];);
out body;`;
}
