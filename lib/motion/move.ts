import * as z from "zod/mini";
import { meshOrFile } from "../io.js";
import type { Mesh } from "../mesh/mesh.js";
import { jobOf } from "../options.js";
import { filePath, jobOptions, parse } from "../schema.js";
import { Engine } from "./engine.js";
import { parseMotion, repairShape } from "./schema.js";
import { Step } from "./step.js";
import type { Motion, MoveOptions } from "./types.js";
import { waypoints } from "./waypoints.js";

/** @internal */
export const moveOptions = jobOptions({ ...repairShape, resume: z.optional(filePath) });

/**
 * Moves rigid bodies through a mesh, and yields each step. A step is computed when the loop asks
 * for it, and leaving the loop frees everything. After the set-up, progress has the stage `move`.
 *
 * @example
 * for await (const step of move(mesh, motion, { signal })) {
 *   console.log(step.report.minStretch);
 *   await solve(await step.mesh());
 * }
 */
export async function* move(
  input: Mesh | string,
  motion: Motion,
  options: MoveOptions = {},
): AsyncGenerator<Step, void, undefined> {
  const plan = parseMotion(motion);
  const checked = parse(moveOptions, options, "options");
  const { signal, threads, onProgress } = checked;
  const engine = await Engine.open(await meshOrFile(input, jobOf(checked)), plan, checked);
  try {
    for (let step = engine.step + 1; step <= plan.steps; step++) {
      const after = step < plan.steps ? waypoints(plan.bodies, step + 1) : undefined;
      const [report] = await engine.advance([waypoints(plan.bodies, step)], { signal, threads }, after);
      onProgress?.({ stage: "move", fraction: step / plan.steps });
      yield new Step(engine, checked, report);
    }
  } finally {
    await engine.close();
  }
}
