import { horizonOf } from '@stackelgrid/model';
import { meshMarket } from '../../support/markets.ts';

export const periodIds = (count) => Array.from({ length: count }, (_, at) => `t${at}`);

/** A mesh whose demands follow profiles, of which the first differs in a second outcome. */
export function longMarket({ buses, periods, profiles = 2 }) {
  const mesh = meshMarket(buses);
  const series = (shift) => periodIds(periods).map((_, at) => 1 + Math.round(400 * Math.sin(at / 3.8 + shift)) / 1000);
  return {
    ...mesh,
    demands: mesh.demands.map((demand, at) => ({ ...demand, quantityProfile: `load${at % profiles}` })),
    periods: periodIds(periods).map((id) => ({ id })),
    outcomes: [
      { id: 'mild', probability: 0.75 },
      { id: '__proto__', probability: 0.25 },
    ],
    profiles: Array.from({ length: profiles }, (_, at) => ({
      id: `load${at}`,
      values: series(at),
      ...(at === 0 && { outcomes: Object.fromEntries([['__proto__', series(-1)]]) }),
    })),
  };
}

export async function importMarket(client, teamId, market) {
  const base64 = Buffer.from(JSON.stringify(market)).toString('base64');
  const { id, branch } = await client.do(
    'importScenario',
    { teamId, fileName: 'market.json', base64 },
    'id branch { head { id } }',
  );
  return { scenarioId: id, versionId: branch.head.id };
}

/** No market clears so. But no two of its figures are equal, so one that is stored or read in a wrong place shows. */
export function inventedClearing(scenario) {
  const { periods, outcomes, hours } = horizonOf(scenario);
  let count = 0;
  const next = () => ++count / 7;
  const rows = (list, figures, figure) =>
    (scenario[list] ?? []).map(({ id }) => ({ id, ...Object.fromEntries(figures.map((name) => [name, figure()])) }));
  const course = (list, ...figures) => rows(list, figures, () => periods.map(next));
  const totals = ['cost', 'consumerSurplus', 'producerSurplus', 'congestionRent', 'welfare'];
  return {
    status: 'optimal',
    warnings: [],
    seconds: 0,
    hours,
    ...Object.fromEntries(totals.map((name) => [name, next()])),
    buses: rows('buses', ['price', 'energyPrice', 'congestionPrice'], next),
    generators: rows('generators', ['output', 'profit'], next),
    plants: rows('generators', ['output', 'profit'], next),
    demands: rows('demands', ['quantity', 'shed'], next),
    lines: rows('lines', ['flow', 'shadowPrice'], next),
    firms: rows('firms', ['output', 'profit'], next),
    ...Object.fromEntries(['storage', 'zones', 'interfaces', 'contracts', 'priceTraces'].map((list) => [list, []])),
    constraints: outcomes.flatMap(({ id: outcome }) =>
      periods.flatMap(({ id: period }, at) =>
        scenario.lines.slice(0, at % 3).map(({ id }, place) => ({
          kind: place ? 'post-outage' : 'line',
          id,
          outage: place ? scenario.lines[5].id : null,
          period,
          outcome,
          flow: next(),
          shadowPrice: next(),
        })),
      ),
    ),
    timelines: outcomes.map(({ id: outcome }) => ({
      outcome,
      buses: course('buses', 'price'),
      generators: course('generators', 'output'),
      storage: [],
      demands: course('demands', 'quantity', 'shed'),
      lines: course('lines', 'flow', 'shadowPrice'),
      interfaces: [],
      zones: [],
    })),
  };
}
