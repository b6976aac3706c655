import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { commonPlaces, descendsFrom, placeAfter, total } from './ancestry.ts';

/** Each version picks one or two earlier ones as parents, and also keeps its ancestors the slow way. */
function grow(picks) {
  const [versions, laneLengths] = [[], []];
  for (const picked of [[], ...picks]) {
    const parents = picked.map((pick) => versions[pick % versions.length]);
    const version = {
      ...placeAfter(parents, laneLengths),
      ancestors: new Set(parents.flatMap(({ ancestors }) => [...ancestors])),
    };
    version.ancestors.add(version);
    laneLengths[version.lane] = version.step;
    versions.push(version);
  }
  return versions;
}

test('lanes give the same ancestors and merge bases as a walk through the graph', async () => {
  const histories = fc
    .array(fc.array(fc.nat(), { minLength: 1, maxLength: 2 }), { minLength: 8, maxLength: 20 })
    .map(grow);
  const property = fc.property(histories, (versions) => {
    const latest = (some) =>
      versions.flatMap((one, index) =>
        some.includes(one) && !some.some((other) => other !== one && other.ancestors.has(one)) ? index : [],
      );
    const last = versions.at(-1);
    for (const version of versions) {
      expect(versions.map((other) => descendsFrom(version.reach, other))).toEqual(
        versions.map((other) => version.ancestors.has(other)),
      );
      expect(total(version.reach)).toBe(version.ancestors.size);
      const candidates = commonPlaces(version.reach, last.reach).map((place) =>
        versions.find(({ lane, step }) => lane === place.lane && step === place.step),
      );
      expect(latest(candidates)).toEqual(
        latest([...version.ancestors].filter((ancestor) => last.ancestors.has(ancestor))),
      );
    }
  });
  await fc.assert(property, { seed: 2010, numRuns: 100 });
});

test('a branch that has been merged gives its lane to the next', () => {
  const picks = Array.from({ length: 10 }, (_, round) => [
    [3 * round],
    [3 * round],
    [3 * round + 1, 3 * round + 2],
  ]).flat();
  expect(grow(picks).at(-1).reach).toHaveLength(2);
});
