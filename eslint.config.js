import js from "@eslint/js";
import globals from "globals";

// These scripts are neither linted nor typed. Every other script is both.
const UNCHECKED = [
  "hazmap/export/web_map/{map,shapes,site_plans}.js",
  "hazmap/service/web/common/{api,dialogs,dom,events,header,numbers,settings,tabs}.js",
  "hazmap/service/web/{editor,main,site_list}.js",
  "hazmap/service/web/forms/{controls,form,problems}.js",
  "hazmap/service/web/map/{findings,handles,hours_slider,layer_menu,measures,probe,site_plans,sketch,surroundings,tiles,view,wind_dial}.js",
  "hazmap/service/web/panels/{downloads,gis_export,layer_dialog,layers,people,plan,plan_placing,report,risk,site_plans,sources,steps,toolbar,warnings}.js",
  "hazmap/service/web/site/{autosave,draft,drawing,items,places,planning,records,study}.js",
];

const typeChecked = {
  create: (context) => ({
    Program(node) {
      if (!context.sourceCode.text.startsWith("// @ts-check")) {
        context.report({ node, message: "Begin the file with `// @ts-check`, so that its JSDoc types are checked." });
      }
    },
  }),
};

export default [
  { ignores: [".venv/", "build/", "out/", "hazmap-workspace/", ...UNCHECKED] },
  js.configs.recommended,
  {
    files: ["hazmap/**/*.js"],
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
    plugins: { hazmap: { rules: { "type-checked": typeChecked } } },
    rules: { "hazmap/type-checked": "error", eqeqeq: ["error", "smart"], "prefer-const": "error" },
  },
];
