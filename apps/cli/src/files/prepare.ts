import {
  addProfiles,
  readOwnerFile,
  SCENARIO_FORMATS,
  updateTableFromFile,
  type Attachment,
  type ProfileOptions,
  type SeriesFile,
} from '@stackelgrid/formats';
import {
  horizonOf,
  InputError,
  isInService,
  missingCostWarning,
  PAPER_DEMAND_CURVES,
  plantsOf,
  quote,
  setUpMarket,
  type Scenario,
  type SetupRequest,
} from '@stackelgrid/model';
import { atPath, printWarnings } from './disk.ts';
import { loadScenario, readBytes } from './load.ts';
import { formatOf, saveScenario } from './save.ts';
import type { OutcomeTable } from './series-options.ts';

/** `A=G1,G2` on the command line. */
export interface Assignment {
  firm: string;
  ids: string[];
}

export interface PrepareOptions extends Omit<ProfileOptions, 'attach'> {
  profiles?: string[];
  outcome?: OutcomeTable[];
  attach?: Attachment[];
  attachFactors?: Attachment[];
  update?: string[];
  firm?: Assignment[];
  firmBuses?: Assignment[];
  owners?: string;
  shareAmong?: string[];
  minBid?: number;
  maxBid?: number;
  bidsOf?: string;
  demandScale?: number;
  paperDemand?: boolean;
  referencePrice?: number;
  elasticity?: number;
  chokePrice?: number;
  /** `false` removes it. */
  priceCap?: number | false;
}

function demandCurves({ paperDemand, referencePrice, elasticity, chokePrice }: PrepareOptions) {
  if (paperDemand) return PAPER_DEMAND_CURVES;
  if (referencePrice !== undefined) return { referencePrice, elasticity, chokePrice };
  if ((elasticity ?? chokePrice) === undefined) return undefined;
  throw new InputError('Demand curves need --reference-price, the price at which each gives the present load.');
}

function setupRequest(options: PrepareOptions): SetupRequest {
  const { firm = [], firmBuses = [], minBid, maxBid, bidsOf, priceCap } = options;
  return {
    owners: [
      ...firm.map((claim) => ({ firm: claim.firm, generators: claim.ids })),
      ...firmBuses.map((claim) => ({ firm: claim.firm, buses: claim.ids })),
    ],
    shareAmong: options.shareAmong,
    bidLimits: (minBid ?? maxBid ?? bidsOf) === undefined ? [] : [{ firm: bidsOf, minBid, maxBid }],
    demandScale: options.demandScale,
    demandCurves: demandCurves(options),
    priceCap: priceCap === false ? null : priceCap,
  };
}

async function updateFrom(scenario: Scenario, path: string): Promise<Scenario> {
  const update = await atPath('read', path, async () =>
    updateTableFromFile(scenario, { fileName: path, bytes: await readBytes(path) }),
  );
  printWarnings(update.warnings);
  console.log(`From ${path}, ${update.list}: ${update.changed} changed, ${update.added} added.`);
  return update.scenario;
}

const SERIES_FLAGS = [
  'from',
  'to',
  'resample',
  'attach',
  'attachFactors',
  'inService',
  'sheet',
  'dateOrder',
  'decimalMark',
  'timeZone',
  'periodHours',
] as const;

async function withSeries(scenario: Scenario, options: PrepareOptions): Promise<Scenario> {
  const { profiles = [], outcome = [], attach = [], attachFactors = [] } = options;
  const files: SeriesFile[] = [];
  for (const { path, ...more } of [...profiles.map((path) => ({ path })), ...outcome]) {
    files.push({ fileName: path, bytes: await atPath('read', path, () => readBytes(path)), ...more });
  }
  if (files.length === 0) {
    const stray = SERIES_FLAGS.find((flag) => options[flag] !== undefined)
      ?.replace(/[A-Z]/g, '-$&')
      .toLowerCase();
    if (stray) throw new InputError(`--${stray} is for a table of time series. Add --profiles, or leave it out.`);
    return scenario;
  }
  const added = await addProfiles(scenario, files, { ...options, attach: [...attach, ...attachFactors] });
  printWarnings(added.warnings);
  return added.scenario;
}

async function ownersIn(path: string | undefined) {
  if (path === undefined) return [];
  const { claims, warnings } = await atPath('read', path, async () =>
    readOwnerFile({ fileName: path, bytes: await readBytes(path) }),
  );
  printWarnings(warnings);
  return claims;
}

const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;

function describeHorizon(scenario: Scenario): string[] {
  const { periods = [], outcomes = [], profiles = [] } = scenario;
  const span = `from ${periods[0]?.id} to ${periods.at(-1)?.id}, ${Number(horizonOf(scenario).hours.toFixed(6))} hours in all`;
  return [
    periods.length > 0 && `Periods: ${periods.length}, ${span}`,
    outcomes.length > 0 && `Outcomes: ${outcomes.length}`,
    profiles.length > 0 && `Profiles: ${profiles.length}`,
  ].filter((line) => line !== false);
}

/** A plant counts once, however many steps its offer has. */
function describeMarket({ firms, generators, storage = [], demands, priceCap }: Scenario): string[] {
  const holdings = new Map<string | undefined, { units: number; capacity: number; stores: number }>();
  const holdingOf = (firm: string | undefined) => {
    const holding = holdings.get(firm) ?? { units: 0, capacity: 0, stores: 0 };
    holdings.set(firm, holding);
    return holding;
  };
  for (const { first, steps } of plantsOf(generators)) {
    const live = steps.map((index) => generators[index]).filter(isInService);
    if (live.length > 0) holdingOf(first.firm).units++;
    for (const { maxOutput } of live) holdingOf(first.firm).capacity += maxOutput ?? Infinity;
  }
  for (const { firm } of storage.filter(isInService)) holdingOf(firm).stores++;
  const owners = [...firms.map(({ id }) => id), undefined].flatMap((firm) => {
    const holding = holdings.get(firm);
    if (!holding) return [];
    const size = holding.capacity === Infinity ? 'no limit' : `${holding.capacity.toFixed(1)} MW`;
    const stores = holding.stores > 0 ? `, and ${count(holding.stores, 'store')}` : '';
    return `${firm === undefined ? 'No firm' : `Firm ${quote(firm)}`}: ${count(holding.units, 'generator')}, ${size}${stores}`;
  });
  const curves = demands.filter(({ quantity }) => quantity === undefined).length;
  const cap = priceCap === undefined ? 'none' : `${priceCap} $/MWh`;
  return [...owners, `Demands: ${demands.length - curves} fixed, ${curves} price-responsive`, `Price cap: ${cap}`];
}

export async function prepare(file: string, out: string, options: PrepareOptions): Promise<void> {
  formatOf(out, SCENARIO_FORMATS);
  const request = setupRequest(options);
  const claims = await ownersIn(options.owners);
  const loaded = await loadScenario(file);
  // The set-up says it again of the costs that are still missing then.
  printWarnings(loaded.warnings.filter((warning) => warning !== missingCostWarning(loaded.scenario)));
  let updated = loaded.scenario;
  for (const path of options.update ?? []) updated = await updateFrom(updated, path);
  const { scenario, warnings } = setUpMarket(await withSeries(updated, options), request, () => claims);
  printWarnings(warnings);
  await saveScenario(scenario, out);
  console.log([...describeMarket(scenario), ...describeHorizon(scenario), `Wrote ${out}.`].join('\n'));
}
