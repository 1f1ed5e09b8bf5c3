// The last step of ./build: writes dist/ from src/, generated/ and the examples in formulas/.

import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

import { build } from "esbuild";

process.chdir(import.meta.dirname);

const FORMULAS = join("..", "formulas");
const names = readdirSync(FORMULAS, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.(emso|wda|csv)$/.test(name))
  .sort();
const examples = names.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(FORMULAS, name), "utf8")]);
writeFileSync("generated/examples.json", JSON.stringify(Object.fromEntries(examples)));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
});
copyFileSync("src/index.html", "dist/index.html");
copyFileSync("generated/solver_bg.wasm", "dist/solver.wasm");
console.log("The playground is in playground/dist. Serve it with playground/serve.");
