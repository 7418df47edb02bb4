import { convertElements, move } from "meshwright";
import { demandDressed, digestOf, drawFrame, dress, haveSameBits, matchNodes, sidesAt, surveyInput } from "./inputs.js";
import { randomFrom } from "./random.js";
import { CONTACTS, drawFlight, drawRoom } from "./scenes.js";
import { cut, distanceTo } from "./solids.js";
import { EXACT, areaOf, demand, demandSolid, show, survey } from "./survey.js";
import { AXES, dot, minus, norm, range, rigid, sum } from "./vectors.js";

const ONE_THREAD = { threads: 1 };

/** A pose of the model as a matrix for the mesh. */
function matrixOf(pose, frame) {
  const inModel = (axis) => AXES.map((each) => dot(frame.vector(each), axis) / frame.unit ** 2);
  const columns = AXES.map((axis) => frame.vector(pose.turn(inModel(axis))));
  const [from, to] = [frame.point([0, 0, 0]), frame.point(pose.forth([0, 0, 0]))];
  const rows = range(3).map((k) => columns.map((column) => column[k]));
  return [...rows.flatMap((row, k) => [...row, to[k] - dot(row, from)]), 0, 0, 0, 1];
}

function motionOf({ solids, space, steps }, frame) {
  const path = ({ drift, pose }) => {
    if (!drift) return { poses: range(steps).map((k) => matrixOf(pose(k + 1), frame)) };
    const rotate = { axis: frame.vector(drift.axis), center: frame.point(drift.center), degrees: drift.degrees };
    return { translate: frame.vector(drift.shift), rotate };
  };
  const bodies = solids.flatMap((each, i) => (each.pose ? [{ region: i + 1, ...path(each) }] : []));
  return { steps, space: space ? [solids.length + 1] : [], bodies };
}

const skinOf = ({ skin }, region) => skin.filter((side) => side.element.region === region);

function demandSolids(found, { solids, space }, poses, volumes, slack) {
  const posed = solids.map(({ solid }, i) => ({ kind: "posed", solid, pose: poses[i] }));
  posed.forEach((solid, i) => demandSolid(found, skinOf(found, i + 1), solid, volumes[i], slack));
  if (!space) return;
  const outer = found.skin.filter((side) => !side.twin);
  demandSolid(found, outer, space, volumes.at(-1), slack);
  for (const { nodes } of found.elements.filter(({ region }) => region > solids.length)) {
    demand(distanceTo(cut(space, ...posed), found.points[nodes[0]]) < 0.2, "space inside a body", () => show(found.points[nodes[0]]));
  }
}

function demandContact(found, scene, step, report, unit) {
  const isContact = ({ twin, corners }) =>
    twin ? twin.element.region <= scene.solids.length : scene.isFloorTouched && corners.every((n) => Math.abs(distanceTo(scene.space, found.points[n])) < EXACT);
  const area = sum(skinOf(found, 1).filter(isContact).map(({ corners }) => areaOf(corners.map((n) => found.points[n]))));
  const exact = scene.area(step);
  // Ten chords cut 6.5 % off a circle.
  demand(Math.abs(area - exact) <= 0.07 * exact + (exact > 0 ? 0.8 : 0), "wrong contact", () => `an area of ${area}, not ${exact}`);
  const reported = sum(report.contacts.map((contact) => contact.area)) / unit ** 2;
  demand(Math.abs(reported - area) <= 0.01 * area, "wrong contact report", () => `an area of ${reported}, not ${area}`);
}

/** Demands that nodes which belong to one solid alone are carried by its pose, with their values. */
function demandRigid(input, found, scene, poses, gradient) {
  const olds = matchNodes(input.mesh, found.mesh);
  const owners = found.points.map(() => new Set());
  for (const { region, nodes } of found.elements) {
    if (region <= poses.length) for (const node of nodes) owners[node].add(region - 1);
  }
  // A new mid-side node takes the mean of its ends, and a shared end may have the other solid's value.
  const mixed = new Set(found.elements.flatMap(({ nodes }) => (nodes.length === 10 && nodes.some((n) => owners[n].size > 1) ? nodes.slice(4) : [])));
  // At a contact, a mid-side node is drawn towards its chord if its element would fold.
  const mayYield = new Set(found.elements.flatMap(({ nodes }) => (nodes.length === 10 && nodes.some((n) => olds[n] === undefined && owners[n].size > 0) ? nodes.slice(4) : [])));
  const values = found.mesh.nodeFields.get("linear").values;
  const isApart = range(scene.steps - Number(scene.collides)).every((k) => scene.area(k + 1) === 0);
  found.points.forEach((point, node) => {
    if (owners[node].size !== 1) return;
    const [[owner], old] = [owners[node], olds[node]];
    const rest = poses[owner].back(point);
    const isOnFloor = scene.isFloorTouched && Math.abs(point[2]) < EXACT;
    const error = Math.abs(values[node] - dot(rest, gradient));
    // A new node on a curved face is outside the old elements by their chord error.
    demand(isOnFloor || (old === undefined && mixed.has(node)) || error < (old === undefined || mayYield.has(node) ? 0.25 : EXACT), "wrong node field", () => `${error} off at ${show(point)}`);
    demand(old !== undefined || !isApart, "body remeshed", () => show(point));
    if (old === undefined || isOnFloor) return;
    const stray = norm(minus(rest, input.points[old]));
    const stays = mayYield.has(node) ? stray < 0.25 : scene.solids[owner].pose ? stray < EXACT : haveSameBits(found.mesh, node, input.mesh, old);
    demand(stays, "body not rigid", () => `${show(input.points[old])} is at ${show(rest)}`);
  });
}

/** A random scene with a random motion. */
export function motionCase(seed) {
  const random = randomFrom(`scene ${seed}`);
  const name = random.pick(["flight", "flight", "flight", "landing", "landing", "bearing"]);
  const hasSpace = name === "flight" || random.chance(0.6);
  const form = random.pick(["tet4", "tet4", "tet4", "tet4", "tet10", name === "flight" ? "hex-dominant" : "tet4"]);
  const sizes = { size: random.between(1.7, 2.5), perCircle: random.whole(10, 13) };
  const layout = name === "flight" ? drawRoom(random) : CONTACTS[name](random, hasSpace);
  const [frame, gradient] = [drawFrame(random), random.direction()];
  // Bodies in contact share a node that is within twice the default `contactTolerance` of both.
  const slack = name === "flight" ? EXACT : 2e-3 * sizes.size;
  const about = { ...sizes, unit: frame.unit, shift: frame.shift, scene: layout };

  async function run(mesher, attempt) {
    const regions = [...layout.solids.map(({ solid }) => solid), ...(hasSpace ? [layout.space] : [])];
    const tets = await mesher.mesh({ regions, ...sizes, order: form === "tet10" ? 2 : 1, conform: hasSpace });
    const bare = form === "hex-dominant" ? (await convertElements(tets, form, ONE_THREAD)).mesh : tets;
    const volumes = await mesher.volumes(regions);
    // The face that lands, or the end of the pin; in flight, the floor of the space.
    const first = surveyInput(tets);
    const heights = skinOf(first, 1).map(({ corners }) => first.points[corners[0]][2]);
    // Nodes that start on the floor or the table are in a set for both sides, so the top is taken then.
    const startsDown = name === "landing" && Math.min(...heights) < EXACT;
    const level = startsDown ? Math.max(...heights) : Math.min(...heights);
    const mark = (found, pose = rigid()) => (name === "flight" ? sidesAt(found, regions.length, 0) : sidesAt(found, 1, pose.forth([0, 0, level])[2], slack));
    const input = dress(random, bare, frame, { mark, gradient });
    const skins = layout.solids.map((_, i) => skinOf(first, i + 1).map(({ corners }) => corners.map((n) => first.points[n])));
    const scene = (about.scene = name === "flight" ? drawFlight(random, layout, skins) : layout);
    const digest = digestOf(input.mesh);
    const steps = move(input.mesh, motionOf(scene, frame), ONE_THREAD);
    try {
      for (let step = 1; step <= scene.steps; step++) {
        const refusal = scene.collides && step === scene.steps ? { code: "COLLISION", message: new RegExp(`^step ${step}: .* near \\(`) } : undefined;
        const advance = async () => {
          const { value } = await steps.next();
          return { report: value.report, mesh: await value.mesh() };
        };
        const result = await attempt(advance, refusal, input.mesh);
        if (!result) break;
        about.reached = step;
        const found = survey(result.mesh, frame.back);
        const poses = scene.solids.map(({ pose }) => pose?.(step) ?? rigid());
        demandSolids(found, scene, poses, volumes, slack);
        demandContact(found, scene, step, result.report, frame.unit);
        demandRigid(input, found, scene, poses, gradient);
        demandDressed(found, mark(found, poses[0]), { mayLackDensity: name !== "flight" && hasSpace && regions.length });
      }
    } finally {
      await steps.return();
    }
    demand(digestOf(input.mesh) === digest, "input changed");
  }

  return { kind: `move, ${name}${hasSpace ? "" : " with no space"}, ${form}`, about, run };
}
