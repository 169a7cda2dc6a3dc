import js from "@eslint/js";

// tsc finds undefined names, and knows the globals of the browser and of Node.
export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: ["error", "smart"] } }];
