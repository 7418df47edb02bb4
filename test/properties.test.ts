// The first seeds of `npm run test:long`.

import { afterAll, expect, test } from "vitest";
import { caseOf, judge } from "./properties/cases.js";
import { Mesher } from "./properties/mesher.js";

const mesher = new Mesher();
afterAll(() => mesher.close());

test.each([
  ["resize", 21],
  ["move", 10],
])("random cases of %s are right, or refused when they are impossible", async (job, count) => {
  const verdicts = [];
  for (let seed = 0; seed < count; seed++) verdicts.push({ seed, ...(await judge(caseOf(`${job}:${seed}`), mesher)) });
  const having = (outcome) => verdicts.filter((verdict) => verdict.outcome === outcome);
  expect(having("failed")).toEqual([]);
  expect(having("right").length).toBeGreaterThanOrEqual(count / 2);
  expect(having("refused").length).toBeGreaterThan(0);
});

test.each([
  ["recombination keeps to the faces of a rounded part", "resize:1173"],
  ["a still mid-side node gives way to an element that would fold", "resize:1210"],
  ["a mid-side node that is bent takes the value of its new place", "resize:40789"],
  ["a dome that shrinks below the input's chord error does not go flat", "resize:50119"],
  ["a node that two bodies no longer share has its own body's value", "move:1071"],
  ["a rim's node finds the pin's wall after flips have lengthened its chords", "move:1002"],
  ["a still body's mid-side node stays when its edge ends at a moved body's node", "move:1041"],
  ["a body's wedge stays whole under a sliver of the space", "move:5015"],
  ["new solids in the space give way to the pyramid that a body needs", "move:5342"],
  ["a curved rim gives way to a thin element at a contact", "move:30273"],
  ["an edge's lock ends with the wall that it was on", "move:30061"],
])("%s", async (_, name) => {
  expect(await judge(caseOf(name), mesher)).toEqual({ outcome: "right" });
});

test("a chamfer that is turned while its boss narrows past the apex is refused", async () => {
  expect(await judge(caseOf("resize:40801"), mesher)).toMatchObject({ outcome: "refused" });
});
