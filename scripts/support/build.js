import { chmodSync, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { batchOption } from "../checks/batches.js";
import { requireNpmPackages } from "../setup/npm.js";
import { requireSystem } from "../setup/system.js";
import { BUILD_TOOLS, compile, configureWithNode, CORE_LISTS, setting } from "./cmake.js";
import { cppFiles, filesUnder, remove, unlessCurrent } from "./files.js";
import { runAside, runTool } from "./shell.js";
import { bundleViewer } from "./viewer.js";

const SYSTEM_STAMP = "build-stamps/system";
const BATCH_STAMP = "build-stamps/batches";

/**
 * Sets up, then builds the addon into build/Release and the library into dist.
 * @param {{ strict?: boolean }} options `strict` makes compiler warnings errors. It stays on for
 *   the build folder, because each change of it compiles everything again.
 */
export function build({ strict = false } = {}) {
  const werror = setting("build", "MESHWRIGHT_WERROR");
  if (werror === undefined) remove(SYSTEM_STAMP);
  unlessCurrent(SYSTEM_STAMP, CORE_LISTS, () => requireSystem(BUILD_TOOLS, CORE_LISTS));
  requireNpmPackages();
  try {
    if (werror === undefined || (strict && werror !== "ON")) remove(BATCH_STAMP);
    unlessCurrent(BATCH_STAMP, cppFiles(), () => {
      const errors = `MESHWRIGHT_WERROR=${strict || werror === "ON" ? "ON" : "OFF"}`;
      configureWithNode("build", [errors, batchOption()]);
    });
    compile("build");
  } catch (error) {
    // A library may have been uninstalled, so the next run looks again.
    remove(SYSTEM_STAMP);
    throw error;
  }
  compileTypeScript("tsconfig.build.json", ["lib"], "dist", () => {
    bundleCommandLine();
    bundleViewer();
  });
}

/**
 * Loading the libraries' hundred modules takes longer than most commands do, so the command line
 * becomes one small file with only the parts that it uses. Node starts CommonJS sooner.
 */
function bundleCommandLine() {
  const [folder, main, bundle] = ["dist/cli", "dist/cli/main.js", "dist/bundle.js"];
  const options = ["--platform", "node", "--format", "cjs", "--minify", "--no-codeSplitting"];
  runTool("rolldown/bin/cli.mjs", [main, ...options, "--logLevel", "warn", "-o", bundle], runAside);
  remove(folder);
  mkdirSync(folder);
  renameSync(bundle, main);
  chmodSync(main, 0o755);
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
}

/** Builds the package, then examples/ and bench/ into build-js, since Node 20 runs no TypeScript. */
export function buildPrograms() {
  build();
  compileTypeScript("tsconfig.programs.json", ["lib", "examples", "bench"], "build-js");
}

/**
 * Compiles into an emptied folder, so that no deleted source lives on in it.
 * @param {string} config
 * @param {string[]} folders The sources that it depends on.
 * @param {string} output
 * @param {() => void} [finish] More work on the output, skipped with the compilation.
 */
function compileTypeScript(config, folders, output, finish) {
  const stamp = `build-stamps/${output}`;
  const settings = ["package-lock.json", "tsconfig.build.json", config];
  if (!existsSync(output)) remove(stamp);
  unlessCurrent(stamp, [...settings, ...filesUnder(folders, /\.(ts|html|css)$/)], () => {
    remove(output);
    runTool("typescript/bin/tsc", ["-p", config], runAside);
    finish?.();
  });
}
