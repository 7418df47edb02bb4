import { convertElements, generate, resize } from "meshwright";
import { demandDressed, digestOf, drawFrame, dress, haveSameBits, matchNodes, sidesAt } from "./inputs.js";
import { NoInput } from "./mesher.js";
import { drawEdits, drawPart, solidsOf } from "./parts.js";
import { randomFrom } from "./random.js";
import { cut, distanceTo } from "./solids.js";
import { EXACT, Fault, demand, demandSolid, show, survey } from "./survey.js";
import { AXES, dot, least, minus, norm } from "./vectors.js";

const FORMS = ["tet4", "tet4", "tet4", "tet4", "in air", "tet10", "surface", "surface", "generated", "hex-dominant", "hex"];
const ONE_THREAD = { threads: 1 };

async function meshPart(mesher, part, form, { size, perCircle }) {
  const isSurface = form === "surface" || form === "generated";
  const settings = { size, perCircle, order: form === "tet10" ? 2 : 1, dimension: isSurface ? 2 : 3, layered: form === "hex" };
  const mesh = await mesher.mesh({ regions: solidsOf(part), ...settings });
  if (form === "generated") return (await generate(mesh, { size, ...ONE_THREAD })).mesh;
  if (form === "hex-dominant") return (await convertElements(mesh, form, ONE_THREAD)).mesh;
  return mesh;
}

function placed({ type, face, from, on, by, to }, frame) {
  const at = (point) => ({ at: frame.point(point) });
  if (type === "position") return { type, face: at(face), on: at(on), by: frame.vector(by) };
  return { type, face: at(face), ...(from && { from: at(from) }), to: type === "angle" ? to : to * frame.unit };
}

async function demandPart(mesher, found, part) {
  const [solid, air] = solidsOf(part);
  const [volume, whole] = await mesher.volumes(solidsOf(part));
  const skinOf = (region) => found.skin.filter((side) => side.element.region === region);
  demandSolid(found, skinOf(1), solid, volume);
  if (!air) return;
  demandSolid(found, skinOf(2), cut(air, solid), whole - volume);
  demand(skinOf(1).every((side) => side.twin), "torn interface");
}

/** Demands that nodes far from the faces that changed are as they were, with their values. */
function demandLocal(input, found, [before, after], size) {
  const movedIn = ({ skin, points }, other) =>
    [...new Set(skin.filter((side) => side.element.region === 1).flatMap((side) => side.corners))]
      .map((node) => ({ point: points[node], off: Math.abs(distanceTo(other, points[node])) }))
      .filter(({ off }) => off > EXACT);
  const moved = [...movedIn(input, after), ...movedIn(found, before)];
  const reach = 7 * size - 3 * least(moved.map(({ off }) => -off));
  const oldToNew = new Map(matchNodes(input.mesh, found.mesh).map((old, node) => [old, node]));
  const [oldValues, values] = [input, found].map(({ mesh }) => mesh.nodeFields.get("linear").values);
  input.points.forEach((point, old) => {
    const node = oldToNew.get(old);
    if (node !== undefined && haveSameBits(found.mesh, node, input.mesh, old) && values[node] === oldValues[old]) return;
    demand(moved.some((near) => norm(minus(near.point, point)) < reach), "far node changed", () => show(point));
  });
}

function demandNewNodes(input, { mesh }) {
  const fresh = matchNodes(input.mesh, mesh).flatMap((old, node) => (old === undefined ? [node] : []));
  demand(fresh.join() === mesh.newNodes.join(), "wrong list of new nodes");
}

/** Fields travel with the material, so one that is linear across every motion stays so. */
function demandLinear({ mesh, points }, gradient, slack) {
  mesh.nodeFields.get("linear").values.forEach((value, node) => {
    const error = Math.abs(value - dot(points[node], gradient));
    demand(error <= slack, "wrong node field", () => `${error} off at ${show(points[node])}`);
  });
}

/** The same part serves three seeds in a row, because meshing it costs more than an edit. */
let latest;

/** A random part with random edits. */
export function resizeCase(seed) {
  const family = Math.floor(seed / 3);
  const [shared, random] = [randomFrom(`part ${family}`), randomFrom(`edits ${seed}`)];
  const form = shared.pick(FORMS);
  const sizes = { size: shared.between(2.5, 4), perCircle: shared.whole(10, 14) };
  const part = drawPart(shared, { isPrismatic: form === "hex", hasAir: form === "in air" });
  const isPossible = random.chance(0.8);
  const keepTopology = isPossible && form !== "hex-dominant" && random.chance(0.12);
  const isLong = seed % 7 === 3 && isPossible && !keepTopology;
  const { edits, target } = drawEdits(random, part, { isPossible, share: keepTopology ? 0.02 : 1, isLong }) ?? {};
  const frame = drawFrame(random);

  async function run(mesher, attempt) {
    if (!edits) throw new NoInput("no such edit was found");
    if (latest?.family !== family) latest = { family, mesh: await meshPart(mesher, part, form, sizes) };
    const deck = (found, { items }) => sidesAt(found, 1, items[0].top);
    const input = dress(random, latest.mesh, frame, { mark: (found) => deck(found, part), gradient: AXES[2] });
    await demandPart(mesher, input, part).catch((error) => {
      throw error instanceof Fault ? new NoInput(`${error.kind} in the input`) : error;
    });
    const digest = digestOf(input.mesh);
    const job = () => resize(input.mesh, edits.map((edit) => placed(edit, frame)), { keepTopology, ...ONE_THREAD });
    const result = await attempt(job, isPossible ? undefined : { code: "IMPOSSIBLE", message: /^edit \d: .* can go from .* Beyond that, \w/ }, input.mesh);
    demand(digestOf(input.mesh) === digest, "input changed");
    if (!result) return;
    const found = survey(result.mesh, frame.back);
    await demandPart(mesher, found, target);
    demandDressed(found, deck(found, target));
    demandNewNodes(input, found);
    if (keepTopology) demand(result.mesh.blocks.every(({ nodes }, i) => nodes.join() === input.mesh.blocks[i].nodes.join()), "topology changed");
    if (form !== "hex" && form !== "hex-dominant" && !keepTopology) demandLocal(input, found, [part, target].map((each) => solidsOf(each)[0]), sizes.size);
    if (edits.every(({ type }) => type === "position")) demandLinear(found, AXES[2], 0.1 * sizes.size);
  }

  return { kind: `resize, ${form}`, about: { ...sizes, unit: frame.unit, shift: frame.shift, keepTopology, part, edits }, run };
}
