import { rmSync, writeFileSync } from "node:fs";
import {
  check,
  indexMap,
  readMesh,
  type Edit,
  type Mesh,
  type ResizeReport,
} from "meshwright";
import { remesh, writeInput } from "../support/gmsh.js";
import type { Cases, Figures, Settings } from "../support/job.js";
import { fastest, meshwright } from "../support/measure.js";

const HEIGHT = 40;
const edits: Edit[] = [
  { type: "distance", face: { at: [164.5, 0, 25] }, from: { at: [164.5, 0, 0] }, to: HEIGHT },
];

/** The share of the input's tetrahedra that are still there, with no node moved. */
function untouched(input: Mesh, output: Mesh): number {
  const { oldToNewNode, oldToNewElement } = indexMap(input, output);
  const { tets, points } = input;
  const isStill = (node: number): boolean =>
    [0, 1, 2].every((k) => points[3 * node + k] === output.points[3 * (oldToNewNode[node] ?? -1) + k]);
  const kept = oldToNewElement.filter((now, tet) => now >= 0 && tets.subarray(4 * tet, 4 * tet + 4).every(isStill));
  return kept.length / input.elementCount;
}

/** Raises the rod's small eye, file to file, beside Gmsh's meshing of the raised rod. */
async function rod({ repeats, folder }: Settings): Promise<Figures> {
  const [inFile, editsFile, outFile] = [`${folder}/rod.msh`, `${folder}/rod.json`, `${folder}/rod-out.msh`];
  writeInput({ file: "rod.geo" }, inFile);
  writeFileSync(editsFile, JSON.stringify({ edits }));
  const args = ["resize", inFile, "--edits", editsFile, "-o", outFile, "--threads"];
  const run = (threads: number) =>
    fastest(repeats, () => {
      // Replacing a file makes some file systems wait for the disk.
      rmSync(outFile, { force: true });
      return meshwright([...args, `${threads}`]);
    });
  const [one, two] = [run(1), run(2)];
  const gmsh = fastest(repeats, () => remesh({ file: "rod.geo", constants: { height: HEIGHT } }, 2));

  const report = JSON.parse(two.stdout) as ResizeReport;
  const input = await readMesh(inFile);
  const { stretch } = await check(input);
  const pair = (before = NaN, after: number) => `${before.toFixed(3)}, ${after.toFixed(3)}`;
  return {
    "elements: input, output": `${input.elementCount}, ${report.elements}`,
    [`Gmsh ${gmsh.version} HXT, 2 threads, ms`]: (1000 * gmsh.seconds).toFixed(0),
    "whole process, 2 threads, ms": (1000 * two.seconds).toFixed(0),
    "times faster than HXT, 2 threads": (gmsh.seconds / two.seconds).toFixed(1),
    "whole process, 1 thread, ms": (1000 * one.seconds).toFixed(0),
    "elements untouched, %": (100 * untouched(input, await readMesh(outFile))).toFixed(1),
    "minimum stretch: input, output": pair(stretch?.min, report.minStretch),
    "mean stretch: input, output": pair(stretch?.mean, report.meanStretch),
    "peak memory, MiB": (Math.max(one.peakBytes, two.peakBytes) / 2 ** 20).toFixed(0),
  };
}

export const cases: Cases = { rod };
