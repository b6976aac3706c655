import { decodeText, SCENARIO_FORMATS, updateTableFromFile } from '@stackelgrid/formats';
import {
  InputError,
  isInService,
  PAPER_DEMAND_CURVES,
  prepareMarket,
  quote,
  type Scenario,
  type SetupRequest,
} from '@stackelgrid/model';
import { atPath, printWarnings } from './disk.ts';
import { loadScenario, readBytes } from './load.ts';
import { formatOf, saveScenario } from './save.ts';

/** `A=G1,G2` on the command line. */
export interface Assignment {
  firm: string;
  ids: string[];
}

export interface PrepareOptions {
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

async function setupRequest(options: PrepareOptions): Promise<SetupRequest> {
  const { firm = [], firmBuses = [], owners, minBid, maxBid, bidsOf, priceCap } = options;
  return {
    owners: [
      ...firm.map((claim) => ({ firm: claim.firm, generators: claim.ids })),
      ...firmBuses.map((claim) => ({ firm: claim.firm, buses: claim.ids })),
    ],
    ownerTable: owners && (await atPath('read', owners, async () => decodeText(await readBytes(owners)).text)),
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

function describeMarket({ firms, generators, demands, priceCap }: Scenario): string[] {
  const holdings = new Map<string | undefined, { units: number; capacity: number }>();
  for (const { firm, maxOutput } of generators.filter(isInService)) {
    const { units = 0, capacity = 0 } = holdings.get(firm) ?? {};
    holdings.set(firm, { units: units + 1, capacity: capacity + (maxOutput ?? Infinity) });
  }
  const owners = [...firms.map(({ id }) => id), undefined].flatMap((firm) => {
    const holding = holdings.get(firm);
    if (!holding) return [];
    const size = holding.capacity === Infinity ? 'no limit' : `${holding.capacity.toFixed(1)} MW`;
    const units = `${holding.units} ${holding.units === 1 ? 'generator' : 'generators'}`;
    return `${firm === undefined ? 'No firm' : `Firm ${quote(firm)}`}: ${units}, ${size}`;
  });
  const curves = demands.filter(({ quantity }) => quantity === undefined).length;
  const cap = priceCap === undefined ? 'none' : `${priceCap} $/MWh`;
  return [...owners, `Demands: ${demands.length - curves} fixed, ${curves} price-responsive`, `Price cap: ${cap}`];
}

export async function prepare(file: string, out: string, options: PrepareOptions): Promise<void> {
  formatOf(out, SCENARIO_FORMATS);
  const request = await setupRequest(options);
  const loaded = await loadScenario(file);
  printWarnings(loaded.warnings);
  let updated = loaded.scenario;
  for (const path of options.update ?? []) updated = await updateFrom(updated, path);
  const { scenario, warnings } = prepareMarket(updated, request);
  printWarnings(warnings);
  await saveScenario(scenario, out);
  console.log([...describeMarket(scenario), `Wrote ${out}.`].join('\n'));
}
