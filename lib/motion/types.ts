import type { Mesh } from "../mesh/mesh.js";
import type { JobOptions } from "../options.js";

/** x, y and z. */
export type Vector = readonly number[] | Float64Array;

/** A row-major 4×4 rigid matrix, from a body's place in the input to its place at some step. */
export type Pose = readonly number[] | Float64Array;

/** A region by its name or number. A name may also be that of an element, face or node set. */
export type PartName = string | number;

/** A rigid body. */
export interface Body {
  /** Its part, or several that move as one. */
  region: PartName | readonly PartName[];
}

/** A turn in each step, anticlockwise seen from the tip of `axis`. */
export interface Rotation {
  axis: Vector;
  /** A point of the axis, where it lies in the input. */
  center: Vector;
  degrees: number;
}

/**
 * A body and its path: either `poses`, or `rotate` and `translate`. With the latter, step k turns
 * k × `degrees` and then moves by k × `translate`. With none of them it stays where it is.
 */
export interface MovingBody extends Body {
  translate?: Vector | undefined;
  rotate?: Rotation | undefined;
  /** The pose at steps 1, 2, 3 and so on. */
  poses?: readonly Pose[] | undefined;
}

/** What moves and what gives way. Regions named nowhere stay fixed. */
export interface MotionSetup {
  /** The regions that give way. Without any, the parts need not conform in the input. */
  space?: readonly PartName[] | undefined;
  bodies: readonly Body[];
}

/** A whole motion, as in a motion file. */
export interface Motion extends MotionSetup {
  /** The version of the format. */
  version?: 1 | undefined;
  /** By default, as many as there are poses. */
  steps?: number | undefined;
  bodies: readonly MovingBody[];
  /** These two are used unless the option of the same name is given. */
  minStretch?: number | undefined;
  contactTolerance?: number | undefined;
}

/** Options of `move` and `MotionSession.open`. */
export interface MoveOptions extends JobOptions {
  /** The stretch that repair aims to keep, from 0 to 0.4; 0.25 by default. */
  minStretch?: number | undefined;
  /** Faces this close to each other touch; by default a thousandth of an element. */
  contactTolerance?: number | undefined;
  /** A checkpoint of this mesh and motion, after whose step the motion goes on. */
  resume?: string | undefined;
}

/** Where two parts share triangles. */
export interface Contact {
  /** Their regions' names or numbers; `wall` for the wall of the space. */
  bodies: [string, string];
  area: number;
  /** The name of the mesh's face set that has the first one's sides. */
  faceSet: string;
}

/**
 * Wall time by stage. It differs from run to run, and nothing else in a report does. In a motion,
 * `contact` includes the preparation of the next step's contacts.
 */
export interface StageSeconds {
  collision: number;
  contact: number;
  region: number;
  morph: number;
  repair: number;
  report: number;
}

/** The figures of one step. Counts and stretches are over the whole mesh. */
export interface StepFigures {
  /** From 1. */
  step: number;
  /** How many parts the step was divided into. */
  substeps: number;
  minStretch: number;
  meanStretch: number;
  nodes: number;
  elements: number;
  /** The volume of the new elements. */
  remeshedVolume: number;
  contacts: Contact[];
  seconds: StageSeconds;
}

/** What one step did. */
export interface StepReport extends StepFigures {
  /** The ids of the nodes that the step before did not have. */
  newNodeIds: Uint32Array;
  /** The ids of the elements that the step before did not have. */
  newElementIds: Uint32Array;
}

/** The mesh after a step or any other edit. It shares no array with a session or with any other mesh. */
export interface StepMesh extends Mesh {
  /** The indices of the nodes that were not there before, ascending. */
  readonly newNodes: Uint32Array;
  /** The indices of the elements that were not there before, ascending. */
  readonly newElements: Uint32Array;
}

/** A step's report with counts in place of its lists of ids. */
export interface StepSummary extends StepFigures {
  newNodeCount: number;
  newElementCount: number;
}
