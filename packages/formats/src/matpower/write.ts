import {
  DEFAULT_BASE_MVA,
  flowLimits,
  InputError,
  isInService,
  missingCostWarning,
  plantsOf,
  quote,
  refuseFeatures,
  type Scenario,
} from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import { islandRoots } from '../islands.ts';
import { Warnings } from '../warnings.ts';
import { BUS_TYPES, COST_MODELS } from './columns.ts';
import { branchLimits } from './write-branches.ts';
import { unitsOf } from './write-units.ts';

const HEADINGS = {
  bus: 'bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin',
  gen: 'bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf',
  branch: 'fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax',
  gencost: 'model startup shutdown n terms',
  dcline: 'fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1',
  dclinecost: 'model startup shutdown n c1 c0',
  'if.map': 'interface branch',
  'if.lims': 'interface lower upper',
};

const KEYWORD =
  /^(?:break|case|catch|classdef|continue|do|else|elseif|end.*|for|function|global|if|otherwise|parfor|persistent|return|spmd|switch|try|until|while)$/;

const WHOLE_NUMBER = /^[1-9]\d{0,8}$/;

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

function warnOfLosses(scenario: Scenario, warnings: Warnings): void {
  const { firms, buses, lines, generators, demands, interfaces = [], priceCap } = scenario;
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
    plantsOf(generators).some(({ first }, index) => first.id.replace(/\.1$/, '') !== `G${index + 1}`) ||
    lines.some(({ id, kind }, index) => (kind === 'dc' ? !/^DC\d+$/.test(id) : id !== `L${index + 1}`)) ||
    demands.some(({ id, bus }) => id !== `D${bus}`);
  lost('the ids of lines, generators and demands', renamed);
  lost(
    'the ids of interfaces',
    interfaces.some(({ id }, index) => id !== `IF${index + 1}`),
  );
  lost(
    'what a line may carry after an outage',
    lines.some(({ emergencyFlow, contingency }) => (emergencyFlow ?? contingency) !== undefined),
  );
  if (demands.some(({ quantity }) => quantity === undefined)) {
    warnings.add("Demand curves became dispatchable loads, whose value MATPOWER takes off the generators' cost");
  }
}

function busRows(scenario: Scenario, numberOf: (bus: string) => number, warnings: Warnings): number[][] {
  const roots = islandRoots(
    scenario.buses,
    scenario.lines.filter((line) => isInService(line) && line.kind !== 'dc'),
  );
  const generating = new Set(scenario.generators.filter(isInService).map(({ bus }) => bus));
  // Each island needs one reference bus, at a generator if it has any.
  const references = new Map([...generating].reverse().map((bus) => [roots.get(bus), bus]));
  const loads = new Map<string, number>();
  for (const { bus, quantity = 0 } of scenario.demands) loads.set(bus, (loads.get(bus) ?? 0) + quantity);
  const zones = [...new Set(scenario.buses.map(({ zone }) => zone))];
  const keepsZones = zones.every((zone) => zone !== undefined && WHOLE_NUMBER.test(zone));
  if (!keepsZones && zones.some((zone) => zone !== undefined)) warnings.add('The zones became areas, numbered from 1');
  const areas = new Map(zones.map((zone, index) => [zone, keepsZones ? Number(zone) : index + 1]));
  return scenario.buses.map(({ id, zone }) => {
    const isReference = id === (references.get(roots.get(id)) ?? roots.get(id));
    const type = isReference ? BUS_TYPES.reference : generating.has(id) ? BUS_TYPES.generator : BUS_TYPES.load;
    return [numberOf(id), type, loads.get(id) ?? 0, 0, 0, 0, areas.get(zone) ?? 1, 1, 0, 230, 1, 1.1, 0.9];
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
      const { efficiency = 1 } = line;
      // MATPOWER holds a negative limit at the "to" end.
      const limits = [minFlow, maxFlow].map((limit) => (limit < 0 ? limit * efficiency : limit));
      links.push([...ends, status, ...zeros(4), 1, 1, ...limits, ...zeros(5), tidy(1 - efficiency)]);
    } else {
      const { rating, angles } = branchLimits(line, baseMva, warnings);
      branches.push([...ends, 0, line.reactance ?? 0, 0, rating, 0, 0, 0, line.phaseShift ?? 0, status, ...angles]);
    }
  }
  if (links.length === 0) return [matrix('branch', branches)];
  warnings.add("MATPOWER uses the DC lines only after mpc = toggle_dcline(mpc, 'on')");
  const prices = lines.filter(({ kind }) => kind === 'dc').map(({ flowCost = 0 }) => flowCost);
  const costs = prices.some(Boolean)
    ? [
        matrix(
          'dclinecost',
          prices.map((price) => [COST_MODELS.polynomial, 0, 0, 2, price, 0]),
        ),
      ]
    : [];
  return [matrix('branch', branches), matrix('dcline', links), ...costs];
}

function interfaceTables({ lines, interfaces = [] }: Scenario, warnings: Warnings): string[] {
  if (interfaces.length === 0) return [];
  const rows = new Map(lines.filter(({ kind }) => kind !== 'dc').map(({ id }, index) => [id, index + 1]));
  const members = interfaces.flatMap(({ id, forward, reverse = [] }, index) => {
    const member = (sign: number) => (line: string) => {
      const row = rows.get(line);
      if (row) return [index + 1, sign * row];
      throw new InputError(
        `Interface ${quote(id)} has the dc line ${quote(line)}, and those of a MATPOWER case have AC lines only. ` +
          'Remove it, or write .json or .xlsx.',
      );
    };
    return [...forward.map(member(1)), ...reverse.map(member(-1))];
  });
  const limits = interfaces.map(flowLimits).map(({ minFlow, maxFlow }, index) => [index + 1, minFlow, maxFlow]);
  warnings.add("MATPOWER uses the interfaces only after mpc = toggle_iflims(mpc, 'on')");
  return [matrix('if.map', members), matrix('if.lims', limits)];
}

/** A case without costs is written without them, so that it does not pass for one with free generators. */
function costTable(scenario: Scenario, costs: number[][], warnings: Warnings): string[] {
  const missing = missingCostWarning(scenario);
  const hasNone = scenario.generators.every((unit) => unit.costMissing && !unit.costIntercept && !unit.costSlope);
  if (missing && hasNone && scenario.demands.every(({ quantity }) => quantity !== undefined)) return [];
  if (missing) warnings.add('A MATPOWER case cannot hold', 'which costs are missing (they were written as 0)');
  const width = costs.reduce((widest, row) => Math.max(widest, row.length), 0);
  return [
    matrix(
      'gencost',
      costs.map((row) => [...row, ...zeros(width - row.length)]),
    ),
  ];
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
  refuseFeatures(scenario, 'A MATPOWER case', ['interfaces', 'lines.efficiency', 'lines.flowCost']);
  const { buses, baseMva = DEFAULT_BASE_MVA } = scenario;
  const warnings = new Warnings();
  warnOfLosses(scenario, warnings);
  const keepsNumbers = buses.every(({ id }) => WHOLE_NUMBER.test(id));
  if (!keepsNumbers) warnings.add('The buses were numbered from 1; mpc.bus_name has their names or ids');
  const numbers = new Map(buses.map(({ id }, index) => [id, keepsNumbers ? Number(id) : index + 1]));
  const numberOf = (bus: string) => numbers.get(bus) ?? 0;
  const units = unitsOf(scenario, warnings);
  const generatorRows = units.map((unit) => {
    return [
      numberOf(unit.bus),
      ...zeros(4),
      1,
      baseMva,
      Number(unit.inService),
      unit.maxOutput,
      unit.minOutput,
      ...zeros(11),
    ];
  });
  const busNames = buses.map(({ id, name }) => name ?? (keepsNumbers ? '' : id));
  const unitNames = units.map(({ id, name }, index) => name ?? (id === `G${index + 1}` ? '' : id));
  const fuels = units.map(({ carrier = '' }) => carrier);
  const parts = [
    heading(scenario),
    `mpc.version = '2';\nmpc.baseMVA = ${baseMva};\n`,
    matrix('bus', busRows(scenario, numberOf, warnings)),
    matrix('gen', generatorRows),
    ...lineTables(scenario, numberOf, warnings),
    ...costTable(
      scenario,
      units.map(({ cost }) => cost),
      warnings,
    ),
    ...interfaceTables(scenario, warnings),
    ...(busNames.some(Boolean) ? [names('bus_name', busNames, warnings)] : []),
    ...(unitNames.some(Boolean) ? [names('gen_name', unitNames, warnings)] : []),
    ...(fuels.some(Boolean) ? [names('genfuel', fuels, warnings)] : []),
  ];
  return { text: parts.join('\n'), warnings: warnings.list() };
}
