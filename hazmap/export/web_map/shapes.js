"use strict";
/* What map.html and the editor draw alike. */

/* Users' text reaches the page through textContent only, never as HTML. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function popup({ title, facts = [] }) {
  const rows = facts.map((pair) => element("tr", "", ...pair.map((text) => element("td", "", text))));
  return element("div", "popup", element("b", "", title), element("table", "", ...rows));
}

function prepareMap(map) {
  ["population", "districts", "zones", "outlines", "isolines", "routes"].forEach((name, index) => (map.createPane(name).style.zIndex = 300 + 15 * index));
  map.createPane("streets").style.zIndex = 150;
  map.createPane("streetNames").style.zIndex = 390;
  map.setMaxZoom(21);
  /* Leaflet rounds vertices to whole pixels, which makes circles ragged. */
  map.latLngToLayerPoint = (at) => map.project(L.latLng(at)).subtract(map.getPixelOrigin());
}

function scaleBar(units) {
  const Scale = L.Control.Scale.extend({
    _updateScale(bar, text, ratio) {
      const local = text.replace(/k?m$/, (unit) => units[unit]);
      L.Control.Scale.prototype._updateScale.call(this, bar, local, ratio);
    },
  });
  return new Scale({ imperial: false, maxWidth: 160 });
}

function caption(at, kind, text, colour = "") {
  const html = element("span", "", text);
  html.style.color = colour;
  const icon = L.divIcon({ className: `caption ${kind}`, html, iconSize: [0, 0] });
  return L.marker(at, { icon, interactive: false, keyboard: false });
}

function pin(item, kind, size) {
  const icon = L.divIcon({ className: `pin ${kind}`, iconSize: [size, size] });
  const zIndexOffset = kind === "source" ? 1000 : 0;
  return L.marker(item.at, { icon, title: item.title, zIndexOffset }).bindPopup(() => popup(item));
}

function zoneShape(polygons, { line, fill, opacity, hatched, dashed }, options = {}) {
  const style = { color: line, weight: 1.6, fillColor: hatched ? "url(#hatch)" : fill, fillOpacity: opacity };
  /* A bare outline lies over the filled zones, and leaves clicks within it to them. */
  const outline = dashed && { fill: false, dashArray: "7 4", weight: 2, pane: "outlines" };
  return L.polygon(polygons, { ...style, pane: "zones", className: "zone", smoothFactor: 0.2, ...outline, ...options });
}

function isolineShape(polygons, { colour, earlier, dashed }) {
  const dashArray = earlier ? "1 6" : dashed ? "7 7" : null;
  return L.polygon(polygons, { pane: "isolines", fill: false, smoothFactor: 0.2, color: colour, weight: 2.2, dashArray, interactive: false });
}

function isolineLabels(map, polygons, line, index) {
  /* Each level prefers a bearing of its own, so that the labels of close lines seldom meet. */
  const bearing = Math.PI * (0.02 - 0.13 * index);
  const shown = (map.levelLabels ??= new Set());
  return [...polygons].sort((a, b) => b[0].length - a[0].length).slice(0, 5).map(([ring]) => {
    const bounds = L.latLngBounds(ring), centre = bounds.getCenter();
    const facing = ([lat, lon]) => Math.cos(Math.atan2((lon - centre.lng) * Math.cos((lat * Math.PI) / 180), lat - centre.lat) - bearing);
    const places = [...ring].sort((a, b) => facing(b) - facing(a));
    const label = caption(places[0], "level", line.level, line.colour);
    const place = () => {
      shown.delete(label);
      const taken = [...shown].map((other) => map.project(other.getLatLng()));
      const isFree = ({ x, y }) => taken.every((other) => Math.abs(other.x - x) > 40 || Math.abs(other.y - y) > 22);
      const isLarge = map.project(bounds.getNorthEast()).distanceTo(map.project(bounds.getSouthWest())) > 60;
      const free = isLarge && places.find((vertex) => isFree(map.project(vertex)));
      label.setOpacity(free ? 1 : 0);
      if (free) shown.add(label.setLatLng(free));
    };
    return label.on({
      add: () => { map.on("zoomend", place); place(); },
      remove: () => { map.off("zoomend", place); shown.delete(label); },
    });
  });
}

function districtLayer(polygons, { at, title }) {
  const style = { pane: "districts", fill: false, color: "#7b8594", weight: 1.2, dashArray: "6 4", interactive: false };
  const border = L.polygon(polygons, style), name = caption(at, "district", title);
  let names = null;
  name.on({ add: () => (names = districtNames(name._map)).add(name, border.getBounds()), remove: () => names.remove(name) });
  return L.layerGroup([border, name]);
}

/* The names on one map, arranged anew whenever they or the view change. */
function districtNames(map) {
  if (map.districtNames) return map.districtNames;
  const names = new Map();
  let due = false;
  const arrangeOnce = () => {
    if (!due) queueMicrotask(() => { due = false; arrangeNames(map, names); });
    due = true;
  };
  map.on("moveend overlayadd overlayremove", arrangeOnce);
  return (map.districtNames = {
    add: (name, bounds) => { names.set(name, bounds); arrangeOnce(); },
    remove: (name) => names.delete(name),
  });
}

/* Larger districts choose first. A name steps up or down past other marks, and is hidden if it has no room or dwarfs its district. */
function arrangeNames(map, names) {
  if (!names.size) return;
  const boxOf = (node) => {
    const { left, top, right, bottom } = node.getBoundingClientRect();
    return L.bounds([left - 2, top], [right + 2, bottom]);
  };
  const view = boxOf(map.getContainer());
  const marks = map.getPane("markerPane").querySelectorAll(".pin, .handle:is(.source, .receptor), .handle span, .caption.level:not([style*='opacity: 0']) span");
  const taken = [...marks].map(boxOf).filter((box) => box.overlaps(view));
  const labels = [...names].map(([name, bounds]) => ({
    text: name.getElement().firstChild,
    room: map.project(bounds.getSouthEast()).subtract(map.project(bounds.getNorthWest())),
  }));
  /* Writing and measuring take turns only once, or each name would lay the page out again. */
  labels.forEach(({ text }) => (text.style.marginTop = 0));
  labels.forEach((label) => (label.box = boxOf(label.text)));
  for (const { text, room, box } of labels.sort((a, b) => b.room.x * b.room.y - a.room.x * a.room.y)) {
    const { x: width, y: height } = box.getSize();
    const moved = (down) => L.bounds(box.min.add([0, down]), box.max.add([0, down]));
    const steps = box.overlaps(view) && width < 2 * room.x ? [0, -1.2, 1.2, -2.4, 2.4].map((lines) => lines * height) : [];
    const step = steps.find((down) => Math.abs(down) < room.y / 3 && !taken.some((other) => other.overlaps(moved(down))));
    Object.assign(text.style, { visibility: step === undefined ? "hidden" : "", marginTop: `${step ?? 0}px` });
    if (step !== undefined) taken.push(moved(step));
  }
}
