// A part is a list of numbers for its plate and each feature, and an edit is another such list.

import { FEATURES, distance } from "./features.js";
import { PLATES } from "./plates.js";
import { box, cut, distanceToOutline, fuse, pointsOn } from "./solids.js";
import { least, range } from "./vectors.js";

/** Walls and faces this thin must be made, and overlaps this deep refused. Elements are 2.5 to 4. */
const MARGIN = 0.4;

function shapesOf({ items: [p, ...features] }) {
  const plate = PLATES[p.kind].shape(p);
  return [plate, ...features.map((f) => FEATURES[f.kind].shape(f, { ...p, deck: plate.deck }))];
}

/** The part, and the box of air around it if it has one. */
export function solidsOf(part) {
  const [plate, ...features] = shapesOf(part);
  const all = (name) => features.flatMap((feature) => feature[name] ?? []);
  return [cut(fuse(plate.solid, ...all("adds")), ...all("cuts")), ...(part.air ? [part.air] : [])];
}

function boundsOf(part, [, ...features]) {
  const [p, ...rest] = part.items;
  const peak = Math.max(p.top, ...rest.map((f, i) => features[i].peak ?? f.level ?? p.top));
  if (p.kind === "disc") return box([16 - p.radius, 14 - p.radius, p.bottom], [16 + p.radius, 14 + p.radius, peak]);
  return box([0, 0, p.bottom], [p.length, p.width, peak]);
}

/** The narrowest face or wall. It is negative if the numbers make no part with these faces. */
function clearance(part, { hasMargins = true } = {}) {
  const shapes = shapesOf(part);
  const [plate, ...features] = shapes;
  const gaps = [part.items[0].top - part.items[0].bottom, ...shapes.flatMap(({ widths, margins = [] }) => (hasMargins ? [...widths, ...margins] : widths))];
  if (least(gaps) < 0) return least(gaps);
  for (const feature of features) {
    const rim = pointsOn(feature.footprint, 0.7);
    gaps.push(least(rim.map((point) => -distanceToOutline(plate.top, point))));
    for (const other of features.filter((each) => each !== feature)) {
      gaps.push(least(rim.map((point) => distanceToOutline(other.footprint, point))));
    }
  }
  if (part.air) {
    const { low, high } = boundsOf(part, shapes);
    gaps.push(...low.map((x, k) => x - part.air.low[k]), ...high.map((x, k) => part.air.high[k] - x));
  }
  return least(gaps);
}

/** `isPrismatic` gives a part that is one outline drawn out along z. */
export function drawPart(random, { isPrismatic, hasAir }) {
  const kind = isPrismatic ? "cornered" : random.pick(["edged", "edged", "drafted", "cornered", "soap", "disc"]);
  const plate = { kind, bottom: 0, top: random.between(kind === "soap" ? 8 : 5.5, 10), ...PLATES[kind].draw(random) };
  const part = { items: [plate] };
  const kinds = isPrismatic ? ["hole", "slot"] : ["boss", "hole", ...Object.keys(FEATURES)];
  for (const name of range(random.whole(1, 3)).map(() => random.pick(kinds))) {
    for (let tries = 0; tries < 60; tries++) {
      const place = { x: random.between(4, 40), y: random.between(4, 24) };
      part.items.push({ kind: name, ...place, ...FEATURES[name].draw(random, plate, isPrismatic) });
      if (clearance(part) >= 1.3) break;
      part.items.pop();
    }
  }
  if (!hasAir) return part;
  const { low, high } = boundsOf(part, shapesOf(part));
  return { ...part, air: box(low.map((x) => x - random.between(3, 5)), high.map((x) => x + random.between(3, 6))) };
}

/** Every number that an edit can set, with that edit as a function of the new numbers. */
function dimensionsOf(part, random) {
  const [p, ...features] = part.items;
  const shapes = shapesOf(part);
  const { deck } = shapes[0];
  const all = shapes.flatMap((shape, item) => Object.entries(shape.dimensions).map(([key, edit]) => ({ item, key, edit })));
  shapes.slice(1).forEach(({ wall }, i) => {
    const by = (g) => [g.x - features[i].x, g.y - features[i].y, 0];
    all.push({ item: i + 1, key: "place", edit: (g) => ({ type: "position", face: wall, on: deck, by: by(g) }) });
  });
  const under = [deck[0], deck[1], p.bottom];
  if (random.chance(0.5) && !features.some((f) => FEATURES[f.kind].needsDeck)) {
    all.push({ item: 0, key: "top", edit: (q) => distance(deck, under, q.top - q.bottom) });
  } else if (!PLATES[p.kind].needsBottom) {
    all.push({ item: 0, key: "bottom", edit: (q) => distance(under, deck, q.top - q.bottom) });
  }
  return all;
}

const HEIGHTS = ["top", "bottom", "level"];

function drawChange(random, item, key, isLong) {
  const near = (reach) => random.between(-reach, reach);
  if (key === "place") return { x: item.x + near(12), y: item.y + near(8) * random.whole(0, 1) };
  if (key === "angle") return { angle: random.between(20, 70) };
  if (key === "draft") return { draft: random.between(40, 89) };
  if (HEIGHTS.includes(key)) return { [key]: item[key] + near(isLong ? 40 : 8) };
  return { [key]: item[key] * Math.exp(near(item[key] > 11 ? 0.5 : 1.1)) };
}

function partWay(from, to, share) {
  const blend = (a, b) => (typeof a === "number" ? a + (b - a) * share : a);
  const items = from.items.map((item, i) => Object.entries(item).map(([key, value]) => [key, blend(value, to.items[i][key])]));
  return { ...from, items: items.map(Object.fromEntries) };
}

/** A depth or a height has no sign in an edit, so one that changes its side cannot be asked for. */
function keepsSides(from, to) {
  const sideOf = ({ items }, i) => Math.sign((i === 0 ? items[0].bottom : (items[i].level ?? Infinity)) - items[0].top);
  return from.items.every((_, i) => sideOf(from, i) === sideOf(to, i));
}

/**
 * Edits that leave MARGIN all the way, or that end in an overlap of MARGIN. Only `share` of the
 * change is made. `isLong` changes only heights, by many elements.
 */
export function drawEdits(random, part, { isPossible, share = 1, isLong = false }) {
  for (let tries = 0; tries < 2000; tries++) {
    const dimensions = dimensionsOf(part, random).filter(({ key }) => !isLong || HEIGHTS.includes(key));
    const chosen = random.shuffled(dimensions).slice(0, random.pick([1, 1, 1, 2, 2, 3]));
    const far = structuredClone(part);
    for (const { item, key } of chosen) Object.assign(far.items[item], drawChange(random, part.items[item], key, isLong));
    const suits = isPossible
      ? range(16).every((i) => clearance(partWay(part, far, 1 - i / 16)) >= MARGIN)
      : clearance(far, { hasMargins: false }) <= -MARGIN;
    if (chosen.length === 0 || !suits || !keepsSides(part, far)) continue;
    const target = partWay(part, far, share);
    return { target, edits: chosen.map(({ item, edit }) => edit(target.items[item], target.items[0])) };
  }
  return undefined;
}
