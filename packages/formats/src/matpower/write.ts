import { DEFAULT_BASE_MVA, flowLimits, isInService, quote, type Scenario } from '@stackelgrid/model';
import { islandRoots } from '../islands.ts';
import { Warnings } from '../warnings.ts';
import { BUS_TYPES, COST_MODELS } from './columns.ts';
import { branchLimits } from './write-branches.ts';

const HEADINGS = {
  bus: 'bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin',
  gen: 'bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf',
  branch: 'fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax',
  gencost: 'model startup shutdown n c2 c1 c0',
  dcline: 'fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1',
};

const KEYWORD =
  /^(?:break|case|catch|classdef|continue|do|else|elseif|end.*|for|function|global|if|otherwise|parfor|persistent|return|spmd|switch|try|until|while)$/;

const zeros = (count: number) => new Array<number>(count).fill(0);

/** Users' text on one line, so that it cannot leave its string or comment. */
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');

function matrix(name: keyof typeof HEADINGS, rows: number[][]): string {
  const lines = rows.map((row) => `\t${row.join('\t').replaceAll('Infinity', 'Inf')};\n`);
  return `%\t${HEADINGS[name].replaceAll(' ', '\t')}\nmpc.${name} = [\n${lines.join('')}];\n`;
}

function names(field: string, texts: string[], warnings: Warnings): string {
  const lines = texts.map((text) => {
    if (oneLine(text) !== text) warnings.add('Line breaks and control characters in names became spaces', quote(text));
    return `\t'${oneLine(text).replaceAll("'", "''")}';\n`;
  });
  return `mpc.${field} = {\n${lines.join('')}};\n`;
}

/** The generators, and after them each demand curve as a dispatchable load, whose output is minus its quantity. */
function unitsOf({ generators, demands }: Scenario): Scenario['generators'] {
  const loads = demands.filter(({ quantity }) => quantity === undefined);
  return generators.concat(
    loads.map(({ id, bus, priceIntercept = 0, priceSlope, maxQuantity = Infinity }) => {
      return { id, bus, minOutput: -maxQuantity, maxOutput: 0, costIntercept: priceIntercept, costSlope: priceSlope };
    }),
  );
}

function warnOfLosses({ firms, buses, lines, generators, demands, priceCap }: Scenario, warnings: Warnings): void {
  const lost = (what: string, happens: boolean) => happens && warnings.add('A MATPOWER case cannot hold', what);
  lost('firms', firms.length > 0);
  lost(
    'bids and bid limits',
    generators.some(({ bid, minBid, maxBid }) => (bid ?? minBid ?? maxBid) !== undefined),
  );
  lost('the price cap', priceCap !== undefined);
  lost(
    'places on the diagram',
    buses.some(({ x, y }) => (x ?? y) !== undefined),
  );
  const renamed =
    generators.some(({ id }, index) => id !== `G${index + 1}`) ||
    lines.some(({ id, kind }, index) => (kind === 'dc' ? !/^DC\d+$/.test(id) : id !== `L${index + 1}`)) ||
    demands.some(({ id, bus }) => id !== `D${bus}`);
  lost('the ids of lines, generators and demands', renamed);
  if (demands.some(({ quantity }) => quantity === undefined)) {
    warnings.add("Demand curves became dispatchable loads, whose value MATPOWER takes off the generators' cost");
  }
}

function busRows(scenario: Scenario, numberOf: (bus: string) => number): number[][] {
  const roots = islandRoots(
    scenario.buses,
    scenario.lines.filter((line) => isInService(line) && line.kind !== 'dc'),
  );
  const generating = new Set(scenario.generators.filter(isInService).map(({ bus }) => bus));
  // Each island needs one reference bus, at a generator if it has any.
  const references = new Map([...generating].reverse().map((bus) => [roots.get(bus), bus]));
  const loads = new Map<string, number>();
  for (const { bus, quantity = 0 } of scenario.demands) loads.set(bus, (loads.get(bus) ?? 0) + quantity);
  return scenario.buses.map(({ id }) => {
    const isReference = id === (references.get(roots.get(id)) ?? roots.get(id));
    const type = isReference ? BUS_TYPES.reference : generating.has(id) ? BUS_TYPES.generator : BUS_TYPES.load;
    return [numberOf(id), type, loads.get(id) ?? 0, 0, 0, 0, 1, 1, 0, 230, 1, 1.1, 0.9];
  });
}

function lineTables(
  { lines, baseMva = DEFAULT_BASE_MVA }: Scenario,
  numberOf: (bus: string) => number,
  warnings: Warnings,
) {
  const branches: number[][] = [];
  const links: number[][] = [];
  for (const line of lines) {
    const ends = [numberOf(line.from), numberOf(line.to)];
    const status = Number(isInService(line));
    if (line.kind === 'dc') {
      const { minFlow, maxFlow } = flowLimits(line);
      links.push([...ends, status, ...zeros(4), 1, 1, minFlow, maxFlow, ...zeros(6)]);
    } else {
      const { rating, angles } = branchLimits(line, baseMva, warnings);
      branches.push([...ends, 0, line.reactance ?? 0, 0, rating, 0, 0, 0, line.phaseShift ?? 0, status, ...angles]);
    }
  }
  if (links.length === 0) return [matrix('branch', branches)];
  warnings.add("MATPOWER uses the DC lines only after mpc = toggle_dcline(mpc, 'on')");
  return [matrix('branch', branches), matrix('dcline', links)];
}

function heading({ name, description }: Scenario): string {
  const word = name.replace(/\W+/g, '_');
  const identifier = (/^[A-Za-z]/.test(word) && !KEYWORD.test(word) ? word : `case_${word}`).slice(0, 63);
  const notes = [...(identifier === name ? [] : [name]), ...(description?.split('\n') ?? [])];
  // The blank after each mark keeps a line from opening a block comment.
  return [`function mpc = ${identifier}`, ...notes.map((note) => `% ${oneLine(note)}`.trimEnd()), ''].join('\n');
}

/** A version 2 case for a DC optimal power flow; the AC columns hold plain values. */
export function matpowerText(scenario: Scenario): { text: string; warnings: string[] } {
  const { buses, baseMva = DEFAULT_BASE_MVA } = scenario;
  const warnings = new Warnings();
  warnOfLosses(scenario, warnings);
  const keepsNumbers = buses.every(({ id }) => /^[1-9]\d{0,8}$/.test(id));
  if (!keepsNumbers) warnings.add('The buses were numbered from 1; mpc.bus_name has their names or ids');
  const numbers = new Map(buses.map(({ id }, index) => [id, keepsNumbers ? Number(id) : index + 1]));
  const numberOf = (bus: string) => numbers.get(bus) ?? 0;
  const units = unitsOf(scenario);
  const generatorRows = units.map((unit) => {
    const limits = [unit.maxOutput ?? Infinity, unit.minOutput ?? 0];
    return [numberOf(unit.bus), ...zeros(4), 1, baseMva, Number(isInService(unit)), ...limits, ...zeros(11)];
  });
  const costRows = units.map(({ costSlope = 0, costIntercept, fixedCost = 0 }) => {
    return [COST_MODELS.polynomial, 0, 0, 3, costSlope / 2, costIntercept, fixedCost];
  });
  const busNames = buses.map(({ id, name }) => name ?? (keepsNumbers ? '' : id));
  const unitNames = units.map(({ id, name }, index) => name ?? (id === `G${index + 1}` ? '' : id));
  const parts = [
    heading(scenario),
    `mpc.version = '2';\nmpc.baseMVA = ${baseMva};\n`,
    matrix('bus', busRows(scenario, numberOf)),
    matrix('gen', generatorRows),
    ...lineTables(scenario, numberOf, warnings),
    matrix('gencost', costRows),
    ...(busNames.some(Boolean) ? [names('bus_name', busNames, warnings)] : []),
    ...(unitNames.some(Boolean) ? [names('gen_name', unitNames, warnings)] : []),
  ];
  return { text: parts.join('\n'), warnings: warnings.list() };
}
