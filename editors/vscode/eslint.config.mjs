import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  // The type checker knows Node's globals.
  { rules: { "no-undef": "off" } },
];
