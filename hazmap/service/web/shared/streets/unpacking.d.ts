// The server offers export/web_map/ as static/shared/. This tells the type check so.
export * from "../../../../export/web_map/streets/unpacking.js";
