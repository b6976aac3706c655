import {
  horizonOf,
  isInService,
  listOf,
  missingCostWarning,
  plantsOf,
  refuseFeatures,
  snapshotsOf,
  type Scenario,
} from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import { csvBytes } from '../tables/output.ts';
import { Warnings } from '../warnings.ts';
import { biddingOf, type RunBids } from './bids.ts';
import { addLines } from './write-lines.ts';
import { PypsaTables } from './write-tables.ts';
import { addDemands, addPlant, addStorageUnit, addStore, fitsStorageUnit } from './write-units.ts';

const CARRIED = [
  ...['periods', 'profiles', 'storage', 'contracts', 'maxMarkup', 'lines.efficiency', 'lines.flowCost'],
  ...['rampUp', 'rampDown', 'initialOutput', 'maxMarkup'].map((field) => `generators.${field}`),
];
/** The release whose conventions are followed. */
const PYPSA_VERSION = '1.1.2';

function warnOfDifferences(scenario: Scenario, run: RunBids, warnings: Warnings): void {
  const { generators, lines, demands } = scenario;
  const storage = listOf(scenario, 'storage');
  const say = (happens: boolean, message: string) => happens && warnings.add(message);
  const fixed =
    generators.filter(isInService).reduce((sum, { fixedCost = 0 }) => sum + fixedCost, 0) * horizonOf(scenario).hours;
  const hasBids =
    generators.some(({ bid, bidProfile }) => (bid ?? bidProfile) !== undefined) ||
    storage.some(
      ({ dischargeBid, dischargeBidProfile, chargeBid }) =>
        (dischargeBid ?? dischargeBidProfile ?? chargeBid) !== undefined,
    );
  say(
    hasBids || Boolean(run.bids?.length) || Boolean(run.storageBids?.length),
    "Bids were written as marginal costs, so PyPSA's objective is the operator's, and not the true cost",
  );
  say(fixed !== 0, `PyPSA's objective lacks the fixed costs of ${tidy(fixed)} $, which change no dispatch or price`);
  say(
    demands.some(({ quantity }) => quantity === undefined),
    'Demand curves became generators that run backwards, whose value PyPSA takes off the cost',
  );
  say(
    scenario.priceCap !== undefined,
    'The price cap became a generator at each fixed demand, whose cost counts in the objective',
  );
  say(listOf(scenario, 'contracts').length > 0, 'Contracts were left out. They change no dispatch or price');
  say(![...generators, ...lines, ...storage].every(isInService), 'What is out of service was left out');
}

/** A CSV folder whose optimum in PyPSA is the scenario's clearing, with the choices of `run` if there are any. */
export function pypsaFiles(
  scenario: Scenario,
  run: RunBids = {},
): { files: Map<string, Uint8Array>; warnings: string[] } {
  refuseFeatures(scenario, 'A PyPSA folder', CARRIED);
  const warnings = new Warnings();
  warnOfDifferences(scenario, run, warnings);
  const { periods } = horizonOf(scenario);
  const [snapshotAt, withBids, plants] = [
    snapshotsOf(scenario, null),
    biddingOf(scenario, run),
    plantsOf(scenario.generators),
  ];
  const strategic = new Set(run.storageBids?.map(({ storageId }) => storageId));
  const asUnits = listOf(scenario, 'storage').map((store) => fitsStorageUnit(store) && !strategic.has(store.id));
  const tables = new PypsaTables(periods.length, warnings);
  for (const { id, x, y, zone } of scenario.buses) tables.add('buses', id, '', { carrier: 'AC', x, y, zone });
  periods.forEach(({ id, hours }, period) => {
    tables.period = period;
    const snapshot = withBids(snapshotAt(period), id);
    const moment = { tables, scenario, snapshot, hours, isLast: period === periods.length - 1 };
    addLines(tables, scenario, snapshot, warnings);
    for (const plant of plants) addPlant(moment, plant);
    addDemands(moment);
    snapshot.storage?.forEach(
      (store, index) => isInService(store) && (asUnits[index] ? addStorageUnit : addStore)(moment, store),
    );
  });
  const files = tables.files();
  // As the index, a label is left as it is; PyPSA would read a column of them as times, even 1, 2 and 3.
  const areTimes = periods.every(({ id }) => /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::\d\d)?$/.test(id ?? ''));
  const rows = periods.map(({ id, hours }, row) => [...(areTimes ? [row] : []), id ?? 'now', hours, hours, hours]);
  const header = [...(areTimes ? [''] : []), 'snapshot', 'objective', 'stores', 'generators'];
  files.set('snapshots.csv', csvBytes({ name: 'snapshots', rows: [header, ...rows] }));
  files.set(
    'network.csv',
    csvBytes({
      name: 'network',
      rows: [
        ['name', 'pypsa_version'],
        [scenario.name, PYPSA_VERSION],
      ],
    }),
  );
  return { files, warnings: [missingCostWarning(scenario) ?? [], warnings.list()].flat() };
}
