// Run from the repository's root, since ESLint reads no file above its working folder.
const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  // tsc finds undefined names, and knows those of Node.js, the browser and the page's other scripts.
  { rules: { "no-undef": "off", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["server/**"], languageOptions: { sourceType: "script" } },
  { files: ["cli/**"], languageOptions: { sourceType: "commonjs" } },
];
