/* Everything that can be taken away, and the addresses for other GIS. */
import { address, post } from "../common/api.js";
import { button, h, saveAs } from "../common/dom.js";
import { megabytes } from "../common/numbers.js";
import { say } from "../common/settings.js";
import { tileAddress } from "../map/tiles.js";
import { exportSite, fileName } from "../site/records.js";
import { gisExport } from "./gis_export.js";
import { reportSection } from "./report.js";

export function downloadsPanel(editor) {
  const { draft, autosave, study } = editor;
  const site = { id: autosave.id, name: draft.get(["name"]) };
  const saveZones = async () => {
    const { zones } = await post("zones", draft.document, { details: false });
    saveAs(new Blob([JSON.stringify(zones)], { type: "application/geo+json" }), fileName(site, "_zones.geojson"));
  };
  const exporting = (format) => async () => {
    await autosave.requireSaved();
    await exportSite(site, format);
  };
  const [population] = draft.list("population");
  return [
    reportSection(editor),
    h("section", {}, h("h2", {}, say("page.as_it_stands")), h("div.stack", {},
      button(say("page.zones_geojson"), saveZones, { "data-key": "zones" }),
      button(say("page.site_zip"), exporting("zip"), { "data-key": "zip" }),
      button(say("page.site_yaml"), exporting("yaml"), { "data-key": "yaml" }))),
    h("section", {}, h("h2", {}, say("page.risk_files")), study.isCurrent ? [gisExport(study.result), resultFiles(study.result)] : h("p.note", {}, say("page.run_risk_first"))),
    h("section", {}, h("h2", {}, say("page.other_gis")), h("p.note", {}, say("page.other_gis_hint")),
      link("OGC API Features", "ogc"),
      study.isCurrent && link(say("page.risk_tiles"), `api/tiles/risk/${study.result.id}/{z}/{x}/{y}.png`),
      population?.path && link(say("page.population_tiles"), tileAddress(population))),
  ];
}

function resultFiles({ id, files }) {
  const item = (path, title, size) => h("li", {}, h("a", { href: address(`results/${id}/${path}`), download: true }, title), h("small", {}, size));
  const ordered = [...files].sort((a, b) => a.name.startsWith("chart_") - b.name.startsWith("chart_"));
  return h("ul.files", {}, item("archive", h("b", {}, say("page.all_files"))), ordered.map((file) => item(`files/${file.name}`, file.name, megabytes(file.bytes))));
}

function link(title, path) {
  const value = new URL(".", location.href).href + path;
  return h("label.field", {}, title, h("input", { readonly: true, value, onfocus: ({ target }) => target.select() }));
}
