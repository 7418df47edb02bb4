#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { MeshwrightError } from "../errors.js";
import type { CommandSpec } from "./command.js";
import { execute, reportFailure } from "./execute.js";
import { wholeNumber } from "./values.js";

/** Only the command that is called gets loaded. */
const commands: Record<string, () => Promise<{ default: CommandSpec }>> = {
  check: () => import("./commands/check.js"),
  convert: () => import("./commands/convert.js"),
  faces: () => import("./commands/faces.js"),
  move: () => import("./commands/move.js"),
  merge: () => import("./commands/merge.js"),
  resize: () => import("./commands/resize.js"),
  improve: () => import("./commands/improve.js"),
  measure: () => import("./commands/measure.js"),
  mesh: () => import("./commands/mesh.js"),
  tetrahedralize: () => import("./commands/tetrahedralize.js"),
  simplify: () => import("./commands/simplify.js"),
  lod: () => import("./commands/lod.js"),
  sweep: () => import("./commands/sweep.js"),
  worker: () => import("./commands/worker.js"),
  view: () => import("./commands/view.js"),
};

function addCommand(program: Command, name: string, spec: CommandSpec): void {
  const command = program.command(name).description(spec.description);
  spec.declare(command);
  command
    .option("--threads <n>", "use at most this many threads (default: one a core)", wholeNumber)
    .option("--json", "print one JSON object and nothing else")
    .addHelpText("after", `\nExample:\n  meshwright ${name} ${spec.example}${spec.notes ?? ""}`)
    .action(() => execute(spec, command));
}

async function main(args: string[]): Promise<void> {
  const program = new Command("meshwright")
    .description("Edits finite element meshes.")
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  const called = Object.entries(commands).filter(([name]) => name === args[0]);
  for (const [name, load] of called.length > 0 ? called : Object.entries(commands)) {
    addCommand(program, name, (await load()).default);
  }
  if (called.length === 0) {
    const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
    program.version(version).addHelpText("after", "\nExample:\n  meshwright check motor.msh");
  }

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return;
    const cause = error.code === "commander.help" ? "name a command" : error.message;
    const help = ["meshwright", ...called.map(([name]) => name), "--help"].join(" ");
    const message = cause.replace(/^error: |\.$/g, "").replaceAll("\n", " ");
    const failure = new MeshwrightError("BAD_ARGUMENT", `${message}; see ${help}`);
    reportFailure(failure, args.includes("--json"));
  }
}

// A reader that leaves early, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") reportFailure(error, false);
});

void main(process.argv.slice(2));
