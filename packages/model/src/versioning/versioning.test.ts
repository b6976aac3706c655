import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../errors.ts';
import { validateScenario } from '../validate.ts';
import { applyChanges } from './changes.ts';
import { changesBetween } from './changes-between.ts';
import { diffScenarios } from './diff.ts';
import { mergeScenarios } from './merge.ts';
import { anyChangesTo, anyScenario, MARKET } from './testing/scenarios.ts';

const SEEDED = { seed: 2010, numRuns: 300 };

const generator = (id, fields) => ({ generators: { upsert: [{ id, ...fields }] } });
const merge = (ours, theirs, resolutions = []) =>
  mergeScenarios({ base: MARKET, ours: applyChanges(MARKET, ours), theirs: applyChanges(MARKET, theirs) }, resolutions);

describe('changes', () => {
  test('an upsert changes only the fields that it names', () => {
    const [changed, untouched] = applyChanges(MARKET, generator('G1', { maxOutput: 30 })).generators;
    expect(changed).toEqual({ ...MARKET.generators[0], maxOutput: 30 });
    expect(untouched).toBe(MARKET.generators[1]);
  });

  test('null clears a field, except where it means no limit', () => {
    const [changed] = applyChanges(MARKET, generator('G1', { firm: null, maxOutput: null })).generators;
    expect(changed).toStrictEqual({ id: 'G1', bus: '1', maxOutput: null, costIntercept: 10 });
  });

  test('removing what is not there, or an incomplete order, is refused', () => {
    expect(() => applyChanges(MARKET, { generators: { remove: ['g1'] } })).toThrow('Did you mean "G1"?');
    expect(() => applyChanges(MARKET, { buses: { order: ['1', '1', '2'] } })).toThrow(InputError);
  });

  test('applying a diff gives its target, in its order', async () => {
    const property = fc.property(anyScenario, anyScenario, (from, to) => {
      const changes = JSON.parse(JSON.stringify(changesBetween(from, to)));
      expect(applyChanges(from, changes)).toEqual(to);
      expect(changesBetween(to, to)).toEqual({});
    });
    await fc.assert(property, SEEDED);
  });

  test('a diff names each element and field', () => {
    const changes = { settings: { priceCap: 90 }, ...generator('G2', { bid: 25 }), buses: { remove: ['3'] } };
    expect(diffScenarios(MARKET, applyChanges(MARKET, changes))).toEqual([
      { type: 'changed', fields: [{ field: 'priceCap', after: 90 }] },
      { list: 'buses', elementId: '3', type: 'removed', fields: [{ field: 'id', before: '3' }] },
      { list: 'generators', elementId: 'G2', type: 'changed', fields: [{ field: 'bid', after: 25 }] },
    ]);
  });
});

describe('merging', () => {
  const withChanges = (sides) =>
    anyScenario.chain((base) => fc.tuple(fc.constant(base), ...sides.map((side) => anyChangesTo(base, side))));

  test('disjoint changes commute, and both arrive', async () => {
    const property = fc.property(withChanges([0, 1]), ([base, first, second]) => {
      const [ours, theirs] = [applyChanges(base, first), applyChanges(base, second)];
      const merged = mergeScenarios({ base, ours, theirs });
      expect(merged.conflicts).toEqual([]);
      expect(mergeScenarios({ base, ours: theirs, theirs: ours })).toEqual(merged);
      expect(diffScenarios(merged.scenario, applyChanges(ours, second))).toEqual([]);
    });
    await fc.assert(property, SEEDED);
  });

  test('with one side unchanged, or both the same, the result is the changed side', async () => {
    const property = fc.property(anyScenario, anyScenario, (base, changed) => {
      for (const [ours, theirs] of [
        [base, changed],
        [changed, base],
        [changed, changed],
      ]) {
        expect(mergeScenarios({ base, ours, theirs })).toEqual({ scenario: changed, conflicts: [] });
      }
    });
    await fc.assert(property, SEEDED);
  });

  test.each(['ours', 'theirs'])('taking %s at every conflict always ends in a valid scenario', async (take) => {
    const property = fc.property(anyScenario, anyScenario, anyScenario, (base, ours, theirs) => {
      const resolutions = [];
      let merged = mergeScenarios({ base, ours, theirs });
      for (let round = 0; round < 3 && merged.conflicts.length > 0; round++) {
        resolutions.push(...merged.conflicts.map(({ list, elementId, field }) => ({ list, elementId, field, take })));
        merged = mergeScenarios({ base, ours, theirs }, resolutions);
      }
      expect(merged.conflicts).toEqual([]);
      expect(validateScenario(merged.scenario).ok).toBe(true);
    });
    await fc.assert(property, SEEDED);
  });

  test('different fields of one element merge by themselves', () => {
    const { scenario, conflicts } = merge(generator('G1', { bid: 12 }), generator('G1', { maxOutput: 70, firm: null }));
    expect(conflicts).toEqual([]);
    expect(scenario.generators[0]).toEqual({ id: 'G1', bus: '1', maxOutput: 70, costIntercept: 10, bid: 12 });
  });

  test('a clash gives the three values, and takes a side or a value', () => {
    const sides = [generator('G1', { maxOutput: 60 }), generator('G1', { maxOutput: 70 })];
    const place = { list: 'generators', elementId: 'G1', field: 'maxOutput' };
    expect(merge(...sides).conflicts).toMatchObject([{ type: 'field', ...place, base: 100, ours: 60, theirs: 70 }]);
    const settled = (how) => merge(...sides, [{ ...place, ...how }]).scenario.generators[0].maxOutput;
    expect(
      [{ take: 'base' }, { take: 'ours' }, { take: 'theirs' }, { value: 65 }, { value: null }].map(settled),
    ).toEqual([100, 60, 70, 65, null]);
    expect(() => settled({})).toThrow('exactly one');
    expect(merge(...sides, [{ ...place, value: 'much' }]).conflicts).toMatchObject([{ ...place }]);
  });

  test('an element that both sides added clashes in every field that differs, even by its absence', () => {
    const shared = { bus: '1', maxOutput: 5, costIntercept: 1 };
    const sides = [generator('N', { ...shared, inService: false }), generator('N', { ...shared, costSlope: 2 })];
    const { conflicts } = merge(...sides);
    expect(Object.fromEntries(conflicts.map(({ field, ours, theirs }) => [field, [ours, theirs]]))).toEqual({
      inService: [false, undefined],
      costSlope: [undefined, 2],
    });
    const resolutions = conflicts.map(({ list, elementId, field }) => ({ list, elementId, field, take: 'theirs' }));
    expect(merge(...sides, resolutions)).toEqual({ scenario: applyChanges(MARKET, sides[1]), conflicts: [] });
  });

  test('changing what the other side removed is a conflict', () => {
    const sides = [{ generators: { remove: ['G2'] } }, generator('G2', { bid: 30 })];
    expect(merge(...sides).conflicts).toMatchObject([
      { type: 'removal', elementId: 'G2', ours: undefined, theirs: { bid: 30 } },
    ]);
    const { scenario } = merge(...sides, [{ list: 'generators', elementId: 'G2', take: 'theirs' }]);
    expect(scenario.generators[1].bid).toBe(30);
  });

  test('a generator added at a bus that the other side removed is a conflict, which either side settles', () => {
    const sides = [{ buses: { remove: ['3'] } }, generator('G3', { bus: '3', maxOutput: 5, costIntercept: 1 })];
    const place = { list: 'generators', elementId: 'G3', field: 'bus' };
    expect(merge(...sides).conflicts).toMatchObject([{ type: 'invalid', ...place }]);
    for (const [index, take] of ['ours', 'theirs'].entries()) {
      expect(merge(...sides, [{ ...place, take }])).toEqual({
        scenario: applyChanges(MARKET, sides[index]),
        conflicts: [],
      });
    }
    expect(merge(...sides, [{ ...place, value: '2' }]).scenario.generators[2].bus).toBe('2');
  });

  test('limits that cross only together are a conflict', () => {
    const { conflicts } = merge(generator('G1', { maxOutput: 20 }), generator('G1', { minOutput: 50 }));
    expect(conflicts).toMatchObject([{ type: 'invalid', elementId: 'G1', field: 'minOutput' }]);
  });

  test('settling a field does not silently drop the other changes to its element', () => {
    const sides = [generator('G1', { minOutput: 5, maxOutput: 20 }), generator('G1', { minOutput: 50 })];
    const theirs = { list: 'generators', elementId: 'G1', field: 'minOutput', take: 'theirs' };
    expect(merge(...sides, [theirs]).conflicts).toMatchObject([{ type: 'invalid', field: 'minOutput' }]);
    expect(merge(...sides, [theirs, theirs]).scenario.generators[0]).toMatchObject({ minOutput: 50, maxOutput: 100 });
  });

  test('a value that makes the settings invalid can be replaced', () => {
    const sides = [{ settings: { name: 'Ours' } }, { settings: { name: 'Theirs' } }];
    expect(merge(...sides, [{ field: 'name', value: null }]).conflicts).toMatchObject([{ field: 'name' }]);
    expect(
      merge(...sides, [
        { field: 'name', value: null },
        { field: 'name', value: 'Both' },
      ]).scenario.name,
    ).toBe('Both');
  });
});
