import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeProblem } from '../errors.ts';
import { parseScenario, validateScenario } from '../validate.ts';
import { applyChanges, changesBetween, diffScenarios, mergeScenarios } from './index.ts';
import { anyHorizon, MARKET } from './testing/scenarios.ts';

const SEEDED = { seed: 2010, numRuns: 300 * Number(process.env.RUNS_FACTOR ?? 1) };

const DAY = parseScenario({
  ...MARKET,
  periods: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
  outcomes: [
    { id: 'calm', probability: 0.5 },
    { id: 'gale', probability: 0.5 },
  ],
  profiles: [
    { id: 'load', values: [1, 2, 3] },
    { id: 'wind', values: [4, 5, 6], outcomes: { gale: [7, 8, 9] } },
  ],
});

const set = (id, period, value, outcome?) => ({ profiles: { setValues: [{ id, period, value, outcome }] } });
const after = (...steps) => steps.reduce(applyChanges, DAY);
const merge = (ours, theirs, resolutions = []) =>
  mergeScenarios({ base: DAY, ours: after(...[ours].flat()), theirs: after(...[theirs].flat()) }, resolutions);
const withPeriod = (id, value) => ({
  periods: { upsert: [{ id }] },
  profiles: {
    setValues: [[], ['gale']]
      .flatMap(([outcome]) => [{ id: 'wind', period: id, outcome, value }])
      .concat({ id: 'load', period: id, value }),
  },
});
const REVERSED = { periods: { order: ['c', 'b', 'a'] } };

describe('changes', () => {
  test('name single values, and leave other series as they are', () => {
    const changed = after(set('wind', 'b', 0, 'gale'));
    expect(changed.profiles[1]).toEqual({ id: 'wind', values: [4, 5, 6], outcomes: { gale: [7, 0, 9] } });
    expect(changed.profiles[0]).toBe(DAY.profiles[0]);
    expect(changed.profiles[1].values).toBe(DAY.profiles[1].values);
    expect(changesBetween(DAY, changed)).toEqual(set('wind', 'b', 0, 'gale'));
    expect(after(set('load', 'a', 0, 'calm')).profiles[0].outcomes).toEqual({ calm: [0, 2, 3] });
  });

  test('move values with their periods, and leave a new period without one', () => {
    const changes = { periods: { remove: ['b'], order: ['c', 'a'] } };
    expect(after(changes).profiles[1]).toEqual({ id: 'wind', values: [6, 4], outcomes: { gale: [9, 7] } });
    expect(changesBetween(DAY, after(changes))).toEqual(changes);
    expect(validateScenario(after({ periods: { upsert: [{ id: 'd' }] } })).problems.map(describeProblem)[0]).toBe(
      'profile "load", field "values": has no value for period "d". Give a number.',
    );
  });

  test.each([
    [set('Load', 'a', 1), 'There is no profile "Load" to set a value in. Did you mean "load"?'],
    [set('load', 'z', 1), 'There is no period "z"'],
    [set('load', undefined, 1), 'has no period'],
    [set('load', 'a', 1, 'storm'), 'There is no outcome "storm"'],
  ])('%j is refused', (changes, message) => expect(() => after(changes)).toThrow(message));

  test('between any two scenarios give the second exactly, and a diff is empty only if they mean the same', async () => {
    const byId = ({ id: a }, { id: b }) => (a < b ? -1 : 1);
    const meaning = ({ periods, outcomes = [], profiles = [], interfaces }) =>
      JSON.stringify([periods, outcomes.toSorted(byId), profiles.toSorted(byId), interfaces]);
    const property = fc.property(anyHorizon, anyHorizon, (from, to) => {
      const changes = JSON.parse(JSON.stringify(changesBetween(from, to)));
      expect(JSON.stringify(parseScenario(applyChanges(from, changes)))).toBe(JSON.stringify(to));
      expect(changesBetween(to, parseScenario(to))).toEqual({});
      if (meaning(from) !== meaning(to)) expect(diffScenarios(from, to)).not.toEqual([]);
      expect(diffScenarios(to, parseScenario(to))).toEqual([]);
    });
    await fc.assert(property, SEEDED);
  });
});

describe('a diff', () => {
  test('names the periods and outcomes that changed', () => {
    const [{ fields }] = diffScenarios(DAY, after(set('wind', 'a', 0), set('wind', 'c', 1, 'gale')));
    expect(fields.map(({ periods }) => periods)).toEqual([
      [{ period: 'a', outcome: null, before: 4, after: 0 }],
      [{ period: 'c', outcome: 'gale', before: 9, after: 1 }],
    ]);
  });

  test('shows a period that moved, and not the values that moved with it', () => {
    expect(diffScenarios(DAY, after({ periods: { order: ['b', 'c', 'a'] } }))).toEqual([
      { list: 'periods', elementId: 'a', type: 'changed', fields: [{ field: 'position', before: 1, after: 3 }] },
    ]);
  });

  test('shows values that stayed in place while their periods moved', () => {
    const [load] = diffScenarios(DAY, { ...DAY, periods: DAY.periods.toReversed() }).filter(
      ({ list }) => list === 'profiles',
    );
    expect(load.fields[0].periods.map(({ period, after }) => period + after)).toEqual(['c1', 'a3']);
  });
});

describe('merging', () => {
  test('joins edits to different periods, whatever the other side did to the periods', async () => {
    const edits = (periods) =>
      fc
        .array(
          fc.tuple(
            fc.constantFrom('load', 'wind'),
            fc.constantFrom(...periods),
            fc.nat(9),
            fc.constantFrom(undefined, 'calm', 'gale'),
          ),
          { maxLength: 4 },
        )
        .map((all) => all.map((edit) => set(...edit)));
    const reshaping = fc.constantFrom({}, REVERSED, { periods: { remove: ['a'] } }, withPeriod('d', 10));
    const property = fc.property(edits(['a']), reshaping, edits(['b', 'c']), (first, reshape, second) => {
      const steps = reshape.periods?.remove ? [...first, reshape] : [reshape, ...first];
      const merged = merge(steps, second);
      expect(merged.conflicts).toEqual([]);
      expect(merge(second, steps)).toEqual(merged);
      const [ours, theirs] = [after(...steps), after(...second)];
      const valueIn = ({ periods, profiles }, profile, period, outcome) =>
        (profiles[profile].outcomes?.[outcome] ?? profiles[profile].values)[
          periods.findIndex(({ id }) => id === period)
        ];
      expect(merged.scenario.periods).toEqual(ours.periods);
      for (const { id } of ours.periods) {
        for (const [profile, outcome] of [0, 1].flatMap((profile) =>
          ['', 'calm', 'gale'].map((name) => [profile, name]),
        )) {
          const author = 'bc'.includes(id) ? theirs : ours;
          expect(valueIn(merged.scenario, profile, id, outcome)).toBe(valueIn(author, profile, id, outcome));
        }
      }
    });
    await fc.assert(property, SEEDED);
  });

  test('keeps the profiles that one side left alone', () => {
    const ours = after(set('wind', 'a', 0));
    const { profiles } = mergeScenarios({ base: DAY, ours, theirs: after({ settings: { priceCap: 9 } }) }).scenario;
    expect(profiles.map((profile, index) => profile === ours.profiles[index])).toEqual([true, true]);
  });

  test('one period changed by both is a conflict that names it, and settling it keeps the other edits', () => {
    const sides = [
      [set('load', 'a', 10), set('load', 'b', 20)],
      [set('load', 'b', 21), set('load', 'c', 30), REVERSED],
    ];
    const place = { list: 'profiles', elementId: 'load', field: 'values' };
    expect(merge(...sides).conflicts).toMatchObject([
      {
        ...place,
        periods: [{ period: 'b', base: 2, ours: 20, theirs: 21 }],
        message: expect.stringContaining('period "b"'),
      },
    ]);
    const settled = (how) => merge(...sides, [{ ...place, ...how }]).scenario.profiles[0].values;
    expect([{ take: 'theirs' }, { period: 'b', value: 5 }].map(settled)).toEqual([
      [30, 21, 10],
      [30, 5, 10],
    ]);
  });

  test.each([
    [{ periods: { remove: ['b'] } }, 'periods', 'b'],
    [{ outcomes: { remove: ['gale'], upsert: [{ id: 'calm', probability: 1 }] } }, 'outcomes', 'gale'],
    [{ profiles: { remove: ['wind'] } }, 'profiles', 'wind'],
  ])('%j conflicts with a value changed there', (removal, list, elementId) => {
    expect(merge(removal, set('wind', 'b', 0, 'gale')).conflicts).toMatchObject([{ type: 'removal', list, elementId }]);
  });

  test('periods that both add at one place are not put in an order by guess', () => {
    const sides = [withPeriod('h9', 9), withPeriod('h10', 10)];
    const place = { list: 'periods', field: 'order' };
    expect(merge(...sides).conflicts).toMatchObject([place]);
    expect(merge(...sides, [{ ...place, take: 'theirs' }]).scenario.profiles[0].values).toEqual([1, 2, 3, 10, 9]);
  });

  test("a new profile needs a value for the other side's new period", () => {
    const sides = [withPeriod('d', 9), { profiles: { upsert: [{ id: 'sun', values: [0, 1, 0] }] } }];
    const place = { list: 'profiles', elementId: 'sun', field: 'values' };
    expect(merge(...sides).conflicts).toMatchObject([{ ...place, message: expect.stringContaining('period "d"') }]);
    const { scenario, conflicts } = merge(...sides, [{ ...place, period: 'd', value: 2 }]);
    expect([conflicts, scenario.profiles[2].values]).toEqual([[], [0, 1, 0, 2]]);
  });

  test('with one side unchanged, or both the same, the result is the changed side', async () => {
    const property = fc.property(anyHorizon, anyHorizon, (base, changed) => {
      for (const [ours, theirs] of [
        [base, changed],
        [changed, base],
        [changed, changed],
      ]) {
        const sides = { base, ours: parseScenario(ours), theirs: parseScenario(theirs) };
        expect(mergeScenarios(sides)).toEqual({ scenario: changed, conflicts: [] });
      }
    });
    await fc.assert(property, SEEDED);
  });

  test.each(['ours', 'theirs'])('taking %s at every conflict always ends in a valid scenario', async (take) => {
    const property = fc.property(anyHorizon, anyHorizon, anyHorizon, (base, ours, theirs) => {
      const resolutions = [];
      let merged = mergeScenarios({ base, ours, theirs });
      for (let round = 0; round < 6 && merged.conflicts.length > 0; round++) {
        resolutions.push(...merged.conflicts.map(({ list, elementId, field }) => ({ list, elementId, field, take })));
        merged = mergeScenarios({ base, ours, theirs }, resolutions);
      }
      expect(merged.conflicts.map(({ message }) => message)).toEqual([]);
      expect(validateScenario(merged.scenario).ok).toBe(true);
    });
    await fc.assert(property, SEEDED);
  });
});
