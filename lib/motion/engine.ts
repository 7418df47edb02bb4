import { MeshwrightError, throwIfAborted } from "../errors.js";
import { editedMesh, type NativeEdited } from "../mesh/edited.js";
import { checkedMesh, nativeMesh, type Mesh } from "../mesh/mesh.js";
import { nameSchema, parseField, type Place } from "../mesh/schema.js";
import type { Field, FieldInit } from "../mesh/types.js";
import { addon, type Handle } from "../native/addon.js";
import { defineJob } from "../native/job.js";
import type { Named, NativeMesh } from "../native/mesh.js";
import type { JobOptions } from "../options.js";
import { parse } from "../schema.js";
import { checkCheckpointPath, checkOnPath, originOf, readCheckpoint, writeCheckpoint } from "./checkpoint.js";
import type { Checkpoint, Origin } from "./checkpoint.js";
import { IDENTITY, toPose } from "./rigid.js";
import type { CheckedMotion } from "./schema.js";
import type { MotionSetup, MoveOptions, Pose, StepMesh, StepReport, StepSummary } from "./types.js";
import { waypoints } from "./waypoints.js";

/** The way of one step: places to pass, each with a pose for every body. The last is its end. */
type Waypoints = readonly (readonly Pose[])[];

type Reports = [StepReport, ...StepReport[]];

type Repair = Pick<MoveOptions, "minStretch" | "contactTolerance">;

/** The poses by step, then by waypoint, then by body. */
interface Path {
  bodies: number;
  legs: number;
  poses: Float64Array;
}

const openJob = defineJob<
  Repair & Omit<Origin, "input"> & { mesh: NativeMesh; start: (Path & { step: number }) | undefined },
  Handle
>("openMotion");
const advanceJob = defineJob<Path & { session: Handle; most: number }, Reports>("advanceMotion");
const meshJob = defineJob<{ session: Handle }, NativeEdited>("motionMesh");
const setFieldJob = defineJob<{ session: Handle; place: Place; field: Named<Field> }, undefined>(
  "setMotionField",
);

/** The core is as it was after these, and in no known state after any other error. */
function isHarmless(error: unknown): boolean {
  return error instanceof MeshwrightError && ["BAD_ARGUMENT", "COLLISION"].includes(error.code);
}

function pathOf(steps: readonly Waypoints[], bodies: number): Path {
  const legs = steps[0]?.length ?? 0;
  const poses = new Float64Array(16 * bodies * legs * steps.length);
  steps.flat(2).forEach((pose, i) => poses.set(pose, 16 * i));
  return { bodies, legs, poses };
}

async function startOf(mesh: Mesh, setup: MotionSetup | CheckedMotion, { resume, signal }: MoveOptions): Promise<Checkpoint> {
  const origin = originOf(checkedMesh(mesh), setup);
  if (resume === undefined) return { origin, step: 0, poses: setup.bodies.map(() => toPose(IDENTITY)), mesh, history: [] };
  const saved = await readCheckpoint(resume, origin, signal);
  if ("steps" in setup) checkOnPath(saved, setup.steps, (step) => waypoints(setup.bodies, step).at(-1) ?? []);
  return saved;
}

/** A session of the core, whose calls it runs one at a time in the order they are made. */
export class Engine {
  #session: Handle | undefined;
  #whyClosed = "it was closed, or its loop has ended";
  #queue: Promise<unknown> = Promise.resolve();
  #state: Pick<StepReport, "step" | "nodes" | "elements" | "contacts">;
  #poses: readonly Pose[];
  readonly #origin: Origin;
  readonly #source: string | undefined;
  readonly bodies: number;
  /** The steps that were taken before it opened, if its checkpoint has them. */
  readonly history: readonly StepSummary[];

  private constructor(session: Handle, { origin, step, poses, mesh, history }: Checkpoint, source: string | undefined) {
    this.#session = session;
    this.#state = { step, nodes: mesh.nodeCount, elements: mesh.elementCount, contacts: [] };
    this.#poses = poses;
    this.#origin = origin;
    this.#source = source;
    this.bodies = origin.bodies.length;
    this.history = history;
  }

  /** The options take the place of a motion's own settings. */
  static async open(mesh: Mesh, setup: (MotionSetup & Repair) | CheckedMotion, options: MoveOptions): Promise<Engine> {
    const first = await startOf(mesh, setup, options);
    const { space, bodies } = first.origin;
    const { minStretch = setup.minStretch, contactTolerance = setup.contactTolerance } = options;
    const start = first.step > 0 ? { ...pathOf([[first.poses]], first.poses.length), step: first.step } : undefined;
    const input = { mesh: nativeMesh(first.mesh), space, bodies, minStretch, contactTolerance, start };
    return new Engine(await openJob(input, options), first, mesh.source);
  }

  /** The last step that has ended. */
  get step(): number {
    return this.#state.step;
  }

  /**
   * Takes the first of the steps, and as many more as it can in a short time; if one of those
   * fails, the next call rejects. The step `after` them is not taken, but knowing it lets the core
   * prepare it. All must have the same number of waypoints.
   */
  advance(steps: readonly Waypoints[], options: JobOptions, after?: Waypoints): Promise<Reports> {
    const path = pathOf(after ? [...steps, after] : steps, this.bodies);
    return this.#inTurn(async () => {
      const input = { session: this.#sessionAt(undefined), most: steps.length, ...path };
      const reports = await this.#change(options, () => advanceJob(input, options));
      const { step, nodes, elements, contacts } = reports.at(-1) ?? reports[0];
      this.#state = { step, nodes, elements, contacts };
      const end = 16 * this.bodies * path.legs * reports.length;
      this.#poses = this.#poses.map((_, body) => path.poses.subarray(end - 16 * (this.bodies - body)).slice(0, 16));
      return reports;
    });
  }

  /** With a `step`, fails unless the session is still at it. */
  mesh(step: number | undefined, options: JobOptions): Promise<StepMesh> {
    return this.#inTurn(async () => {
      const { mesh } = editedMesh(await meshJob({ session: this.#sessionAt(step) }, options));
      // A mixed mesh has other counts than the tetrahedra that a report is about.
      this.#state = { ...this.#state, nodes: mesh.nodeCount, elements: mesh.elementCount };
      return mesh;
    });
  }

  save(step: number | undefined, path: string, history: readonly StepSummary[], options: JobOptions): Promise<void> {
    return this.#inTurn(async () => {
      const session = this.#sessionAt(step);
      await checkCheckpointPath(path, [this.#source]);
      const { mesh } = editedMesh(await meshJob({ session }, options));
      // Each step names its own contacts.
      const isOwn = ([name]: [string, unknown]) => !this.#state.contacts.some(({ faceSet }) => faceSet === name);
      const faceSets = new Map([...mesh.faceSets].filter(isOwn));
      const saved = { origin: this.#origin, step: this.step, poses: this.#poses, mesh: mesh.with({ faceSets }), history };
      await writeCheckpoint(path, saved, options.signal);
    });
  }

  setField(
    step: number | undefined,
    place: Place,
    name: string,
    init: FieldInit,
    options: JobOptions,
  ): Promise<void> {
    return this.#inTurn(() => {
      const session = this.#sessionAt(step);
      const label = `the ${place} field ${JSON.stringify(parse(nameSchema, name, "name"))}`;
      const field = { name, ...parseField(init, label, place, this.#state[`${place}s`]) };
      return this.#change(options, () => setFieldJob({ session, place, field }, options));
    });
  }

  /** Frees the session once the calls already made have ended. */
  close(): Promise<void> {
    return this.#inTurn(() => this.#release());
  }

  #inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(task);
    // Holds neither the result, which may be a whole mesh, nor the error.
    const forget = () => undefined;
    this.#queue = result.then(forget, forget);
    return result;
  }

  #sessionAt(step: number | undefined): Handle {
    if (step !== undefined && step !== this.#state.step) {
      throw new MeshwrightError(
        "BAD_STATE",
        `step ${step} is past, as the motion is at step ${this.#state.step}; ` +
          "use a step before taking the next",
      );
    }
    if (this.#session) return this.#session;
    throw new MeshwrightError("BAD_STATE", `the motion is over: ${this.#whyClosed}`);
  }

  async #change<T>(options: JobOptions, job: () => Promise<T>): Promise<T> {
    throwIfAborted(options.signal);
    try {
      return await job();
    } catch (error) {
      if (!isHarmless(error)) {
        this.#whyClosed = "an earlier call failed or was aborted";
        this.#release();
      }
      throw error;
    }
  }

  #release(): void {
    if (this.#session) addon().release(this.#session);
    this.#session = undefined;
  }
}
