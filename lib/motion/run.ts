import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod/mini";
import { MeshwrightError } from "../errors.js";
import { meshOrFile } from "../io.js";
import type { Mesh } from "../mesh/mesh.js";
import { jobOf } from "../options.js";
import { callback, filePath, jobOptions, parse, whole } from "../schema.js";
import { checkCheckpointPath } from "./checkpoint.js";
import { Engine } from "./engine.js";
import { motionOrFile, repairShape, type CheckedMotion } from "./schema.js";
import { Series } from "./series.js";
import type { Motion, MoveOptions, StepReport, StepSummary } from "./types.js";
import { waypoints } from "./waypoints.js";

/** Options of `runMotion`. */
export interface RunMotionOptions extends MoveOptions {
  /** Names the files, as in `out/step-%04d.vtu`. Without it nothing is written. */
  output?: string | undefined;
  /** Writes steps N, 2N and so on; 1 by default. */
  every?: number | undefined;
  /** Writes text where the format also has a binary form. */
  text?: boolean | undefined;
  /** A file to save for `resume`. If both name it and it is not there yet, the motion starts at step 1. */
  checkpoint?: string | undefined;
  /** Saves it after steps N, 2N and so on, and after the last; 100 by default. */
  checkpointEvery?: number | undefined;
  /** Called for each step soon after it is computed, which may be before it is written. */
  onStep?: ((step: StepSummary) => void) | undefined;
}

/** What `runMotion` did. */
export interface MotionReport {
  /** Those before a checkpoint too, if `runMotion` saved it. */
  steps: StepSummary[];
  /** The step of the checkpoint that it went on from, or 0. */
  resumedAt: number;
  /** The meshes written, in order. */
  files: string[];
  /** The .pvd that lists them, if they are .vtu files. */
  collection: string | null;
  /** What the format cannot hold, a short phrase each. */
  omitted: string[];
}

/** The most steps handed to the core at once. */
const RUN_LENGTH = 16;

const runOptions = jobOptions({
  output: z.optional(filePath),
  every: z.optional(whole(1)),
  text: z.optional(z.boolean()),
  ...repairShape,
  checkpoint: z.optional(filePath),
  checkpointEvery: z.optional(whole(1)),
  resume: z.optional(filePath),
  onStep: z.optional(callback<(step: StepSummary) => void>()),
});

function summarize({ newNodeIds, newElementIds, ...figures }: StepReport): StepSummary {
  return { ...figures, newNodeCount: newNodeIds.length, newElementCount: newElementIds.length };
}

function seriesFor(count: number, options: RunMotionOptions): Series | undefined {
  const { output, every, text, signal, threads } = options;
  if (output !== undefined) return new Series(output, count, every ?? 1, { text, signal, threads });
  if (every === undefined && !text) return undefined;
  throw new MeshwrightError("BAD_ARGUMENT", `options.${text ? "text" : "every"} needs an output to write`);
}

function resumeFor({ checkpoint, checkpointEvery, resume }: RunMotionOptions): string | undefined {
  if (checkpoint === undefined && checkpointEvery !== undefined) {
    throw new MeshwrightError("BAD_ARGUMENT", "options.checkpointEvery needs a checkpoint to write");
  }
  const isOwn = resume !== undefined && checkpoint !== undefined && resolve(resume) === resolve(checkpoint);
  return isOwn && !existsSync(resume) ? undefined : resume;
}

async function takeSteps(
  engine: Engine,
  plan: CheckedMotion,
  series: Series | undefined,
  { signal, threads, every = 1, checkpoint, checkpointEvery = 100, onStep, onProgress }: RunMotionOptions,
): Promise<StepSummary[]> {
  const done = [...engine.history];
  const job = () => ({ signal, threads: series?.freeThreads() ?? threads });
  const untilNext = (interval: number) => interval - (engine.step % interval);
  await series?.adopt(engine.step);
  while (engine.step < plan.steps) {
    const stops = [series ? untilNext(every) : Infinity, checkpoint === undefined ? Infinity : untilNext(checkpointEvery)];
    const length = Math.min(RUN_LENGTH, plan.steps - engine.step, ...stops);
    const run = Array.from({ length }, (_, i) => waypoints(plan.bodies, engine.step + 1 + i));
    const after = engine.step + length < plan.steps ? waypoints(plan.bodies, engine.step + length + 1) : undefined;
    for (const summary of (await engine.advance(run, job(), after)).map(summarize)) {
      done.push(summary);
      onStep?.(summary);
    }
    onProgress?.({ stage: "move", fraction: engine.step / plan.steps });
    if (series?.wants(engine.step)) {
      await series.add(engine.step, await engine.mesh(undefined, job()));
    }
    series?.throwIfFailed();
    if (checkpoint !== undefined && (engine.step % checkpointEvery === 0 || engine.step === plan.steps)) {
      // A run that resumes takes the files before its checkpoint as written.
      await series?.flush();
      await engine.save(undefined, checkpoint, done, job());
    }
  }
  return done;
}

/**
 * Runs a motion to its end, writing each step while the next is computed. The mesh and the motion
 * may be given as paths. If a step fails, the earlier ones stay written and the .pvd lists them.
 * An output that would replace an input file is refused.
 *
 * @example
 * await runMotion("motor.msh", "turn.json", { output: "out/step-%04d.vtu", every: 10 });
 */
export async function runMotion(
  input: Mesh | string,
  motion: Motion | string,
  options: RunMotionOptions = {},
): Promise<MotionReport> {
  const checked = parse(runOptions, options, "options");
  const plan = await motionOrFile(motion);
  const series = seriesFor(plan.steps, checked);
  const resume = resumeFor(checked);
  const mesh = await meshOrFile(input, jobOf(checked));
  const inputs = [mesh.source, motion].filter((path) => typeof path === "string");
  await series?.checkOutputs(inputs);
  if (checked.checkpoint !== undefined) await checkCheckpointPath(checked.checkpoint, inputs);

  const engine = await Engine.open(mesh, plan, { ...checked, resume });
  const resumedAt = engine.step;
  const steps = await takeSteps(engine, plan, series, checked).finally(async () => {
    await engine.close();
    // A failed write takes the place of a later step's error: it means that a step is not on disk.
    await series?.flush();
  });
  return {
    steps,
    resumedAt,
    files: series?.files.map((file) => file.path) ?? [],
    collection: series?.collection ?? null,
    omitted: [...(series?.omitted ?? [])],
  };
}
