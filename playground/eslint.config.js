import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist", "generated"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  // The type checker knows the globals of both the browser and Node.
  { rules: { "no-undef": "off" } },
];
