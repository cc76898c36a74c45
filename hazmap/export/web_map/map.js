"use strict";

/* The inverse of Packer.polygons. */
function unpack({ units, steps, vertices, rings }) {
  let lat = 0, lon = 0, step = 0, ring = 0;
  const nextVertex = () => [(lat += steps[step++]) / units, (lon += steps[step++]) / units];
  const nextRing = () => Array.from({ length: vertices[ring++] }, nextVertex);
  return rings.map((count) => Array.from({ length: count }, nextRing));
}

function populationLayer(layer, renderer, labels, lang, isEstimate) {
  if (layer.picture) {
    const picture = L.imageOverlay(layer.picture, layer.bounds, { pane: "population", opacity: 0.85 });
    return picture.on("add", () => (picture.getElement().style.imageRendering = "pixelated"));
  }
  const polygons = unpack(layer.polygons);
  const shapes = [...polygons, ...layer.points].map((coordinates, index) => {
    const fillColor = layer.colours[layer.classes[index]];
    const style = { renderer, fillColor, fillOpacity: 0.9, color: "#76899f", weight: 0.4, stroke: layer.classes[index] > 0 };
    const shape = index < polygons.length ? L.polygon(coordinates, style) : L.circleMarker(coordinates, { ...style, radius: 4 });
    return Object.assign(shape, { people: layer.people[index] });
  });
  const title = (shape) => `${labels.people}: ${isEstimate ? "≈ " : ""}${shape.people.toLocaleString(lang)}`;
  return L.featureGroup(shapes).bindPopup((shape) => popup({ title: title(shape) }));
}

function scenarioLayer(scenario) {
  const shapes = scenario.zones.map((zone) => zoneShape(unpack(zone.area), zone.style).bindPopup(() => popup(zone)));
  return L.featureGroup([...shapes.reverse(), ...(scenario.flood ? floodShapes(scenario.flood) : [])]);
}

/* The soonest isochrone lies on top, so a click finds the time by which that ground is reached. */
function floodShapes({ depths, depth_title, isochrones }) {
  const water = depths.map(({ area, colour }) =>
    L.polygon(unpack(area), { pane: "zones", stroke: false, fillColor: colour, fillOpacity: 0.55, interactive: false, className: "depth" }));
  const style = { pane: "zones", color: "#08306b", weight: 1, fillOpacity: 0, className: "isochrone" };
  const lines = isochrones.map((line) => L.polygon(unpack(line.area), style).bindPopup(() => popup(line)));
  if (water.length) showKeyWith(water[0], "flood-key", depth_title, depths.map(({ colour, label }) => [colour, label]));
  return [...water, ...lines.reverse(), ...isochrones.map((line) => caption(line.at, "level", line.label, "#08306b"))];
}

function showKeyWith(layer, className, title, rows) {
  const swatches = rows.map(([colour, label]) => {
    const swatch = element("span", "", "■ ");
    swatch.style.color = colour;
    return element("div", "", swatch, label);
  });
  const legend = element("div", className, element("b", "", title), ...swatches);
  return layer.on({ add: () => document.getElementById("key").append(legend), remove: () => legend.remove() });
}

/* One shading hides another, so only one is shown at a time. The last, the risk of death, is the first shown. */
function fireDistrictLayers(map, districts, { popups, layers }) {
  const areas = districts.map((district) => unpack(district.area));
  const groups = layers.map(({ title, colours, legend }) => {
    const style = { pane: "districts", stroke: false, fillOpacity: 0.6, className: "fire-district" };
    const shapes = areas.map((area, index) => L.polygon(area, { ...style, fillColor: colours[index] }).bindPopup(() => popup(popups[index])));
    return showKeyWith(L.featureGroup(shapes), "fire-key", title, legend);
  });
  groups.at(-1).addTo(map);
  /* The layers' control misses a removal made while it handles a click. */
  groups.forEach((group) => group.on("add", () => setTimeout(() => groups.forEach((other) => other === group || other.remove()))));
  return groups.map((group, index) => [layers[index].title, group]);
}

function isolineLayer(map, line, index) {
  const polygons = unpack(line.area);
  const easyToHit = L.polygon(polygons, { pane: "isolines", fill: false, opacity: 0, weight: 12, className: "isoline" });
  const labels = line.earlier ? [] : isolineLabels(map, polygons, line, index);
  return L.featureGroup([isolineShape(polygons, line), easyToHit.bindPopup(() => popup(line)), ...labels]);
}

function outlineLayer(outline) {
  const style = { pane: "isolines", fill: false, color: "#1c2530", weight: 1.5 };
  return L.polygon(unpack(outline.area), style).bindTooltip(() => element("span", "", outline.title), { sticky: true });
}

function routeLayer(route) {
  const style = route.worst ? { color: "#b2182b", weight: 9 } : { color: "#1d4ed8", weight: 3.5 };
  return L.polyline(route.line, { ...style, pane: "routes", className: route.worst ? "worst" : "route" }).bindPopup(() => popup(route));
}

function collectiveLayer({ cells, colours, title, values }) {
  return L.featureGroup(unpack(cells).map((cell, index) => {
    const style = { pane: "zones", stroke: false, fillColor: colours[index], fillOpacity: 0.75, className: "deaths" };
    return L.polygon(cell, style).bindPopup(() => popup({ title: `${title}: ${values[index]}` }));
  }));
}

/* The panel's check boxes choose which scenarios' zones are drawn, and what the sources' labels say. */
function linkScenarios(map, data, zones, sources) {
  const layers = [];
  const boxes = [...document.querySelectorAll("input[data-scenario]")];
  const refresh = () => {
    zones.clearLayers();
    const shown = data.scenarios.map((_, index) => index).filter((index) => boxes[index].checked);
    shown.forEach((index) => (layers[index] ??= scenarioLayer(data.scenarios[index])));
    const span = (index) => (layers[index].getLayers().length ? layers[index].getBounds().getEast() - layers[index].getBounds().getWest() : 0);
    shown.sort((a, b) => span(b) - span(a)).forEach((index) => zones.addLayer(layers[index]));
    boxes.forEach((box) => box.closest(".scenario").classList.toggle("shown", box.checked));
    sources.forEach((marker, source) => {
      const labels = shown.map((index) => data.scenarios[index]).filter((scenario) => scenario.source === source);
      marker.unbindTooltip();
      if (!labels.length || shown.length > 4) return;
      const text = element("div", "", labels.map((scenario) => scenario.label).join("\n"));
      if (data.time) text.append(element("div", "time", data.time));
      marker.bindTooltip(text, { permanent: true, className: "release", direction: data.label_side, offset: [data.label_side === "left" ? -8 : 8, 0] });
    });
  };
  const setAll = (checked) => () => { boxes.forEach((box) => (box.checked = checked)); refresh(); };
  boxes.forEach((box) => box.addEventListener("change", refresh));
  document.getElementById("show-all")?.addEventListener("click", setAll(true));
  document.getElementById("hide-all")?.addEventListener("click", setAll(false));
  boxes.forEach((box, index) => (box.checked = index === data.first_shown));
  boxes[data.first_shown]?.closest("details")?.setAttribute("open", "");
  refresh();
}

function addControls(map, labels, overlays, placeless) {
  const plain = L.layerGroup().addTo(map);
  const backgrounds = { [labels.no_background]: plain, [labels.online_background]: onlineBackground(map, plain, labels) };
  L.control.zoom({ zoomInTitle: labels.zoom_in, zoomOutTitle: labels.zoom_out }).addTo(map);
  L.control.layers(placeless ? {} : backgrounds, overlays, { position: "topleft" }).addTo(map).getContainer().firstChild.title = labels.layers;
  scaleBar(labels).addTo(map);
  for (const [id, position] of [["invented", "topright"], ["wind", "topright"], ["key", "bottomright"]]) {
    if (!document.getElementById(id)) continue;
    Object.assign(L.control({ position }), { onAdd: () => document.getElementById(id) }).addTo(map);
  }
  map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
}

function drawHazards(map) {
  const data = JSON.parse(document.getElementById("drawing").textContent);
  const { labels } = data;
  document.documentElement.lang = data.lang;
  prepareMap(map);

  const sources = data.sources.map((source) => pin(source, "source", 15));
  const isolines = L.featureGroup(data.isolines.map((line, index) => isolineLayer(map, line, index)));
  const earlier = L.featureGroup(data.earlier_isolines.map((line, index) => isolineLayer(map, line, index)));
  const routes = data.routes.map(routeLayer);
  data.routes.flatMap((route) => route.floods ?? []).forEach((flood) => (data.scenarios[flood.scenario].flood = flood));
  const zones = L.featureGroup();
  linkScenarios(map, data, zones, sources);
  /* A source at the edge of its zones needs room beside it for its label. */
  const room = (side) => [side === data.label_side ? Math.max(45, Math.min(250, map.getSize().x / 4)) : 45, 45];
  const everything = L.featureGroup([...sources, ...routes, zones, isolines, earlier]).getBounds();
  if (data.fire_districts) data.districts.forEach((district) => everything.extend(L.polygon(unpack(district.area)).getBounds()));
  map.fitBounds(everything, { paddingTopLeft: room("left"), paddingBottomRight: room("right"), maxZoom: 19 });

  const canvas = L.canvas({ pane: "population" }), town = embeddedStreets(data.streets, labels);
  const groups = [
    [labels.zones, [zones]],
    [labels.isolines, data.isolines.length ? [isolines] : []],
    [labels.earlier_isolines, data.earlier_isolines.length ? [earlier] : []],
    [labels.routes, routes],
    [labels.sources, sources],
    [labels.receptors, data.receptors.map((receptor) => pin(receptor, "receptor", 11))],
    [labels.facilities, data.facilities.map((facility) => pin(facility, "facility", 11))],
    [labels.outlines, data.outlines.map(outlineLayer)],
    [labels.districts, data.districts.map((district) => districtLayer(unpack(district.area), district))],
    [labels.population, [...town.homes, ...data.population.map((layer) => populationLayer(layer, canvas, labels, data.lang, data.is_estimate))]],
    [labels.title, town.streets],
  ];
  const overlays = groups.filter(([, layers]) => layers.length).map(([name, layers]) => [name, L.layerGroup(layers).addTo(map)]);
  data.site_plans.forEach((plan, index) => {
    /* Leaflet takes a layer's name for HTML. */
    const title = element("span", "", data.site_plans.length > 1 ? `${index + 1}. ${plan.title}` : plan.title).innerHTML;
    overlays.push([title, new SitePlanLayer(plan).addTo(map)]);
  });
  if (data.fire_districts) overlays.push(...fireDistrictLayers(map, data.districts, data.fire_districts));
  if (data.collective) overlays.push([labels.collective, collectiveLayer(data.collective)]);
  addControls(map, labels, Object.fromEntries(overlays), data.placeless);
}
