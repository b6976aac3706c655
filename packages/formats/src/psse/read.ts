import { InputError, missingCostWarning, quote } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkImport, zoning } from '../importing.ts';
import { Warnings } from '../warnings.ts';
import { readBranch, readSwitchingDevice, readTwoTerminalDc, readVscDc } from './branches.ts';
import { readBus, readFixedShunt, readGenerator, readLoad } from './buses.ts';
import { readHeader } from './header.ts';
import { RawNetwork } from './network.ts';
import { RawLines, type RawRecord } from './records.ts';
import { elementsOf, type Section } from './sections.ts';
import { readTransformer } from './transformers.ts';

type Reader = (network: RawNetwork, records: RawRecord[]) => void;

function omitted(kind: string, effect: string, matters: (first: RawRecord) => boolean = () => true): Reader {
  return ({ omissions }, [first]) => {
    if (matters(first)) omissions.add(kind, effect, `${quote(first.text(0))} on line ${first.line}`);
  };
}

/** The sections that are not here hold names, or concern only voltages and reactive power. */
const READERS: Partial<Record<Section, Reader>> = {
  bus: readBus,
  load: readLoad,
  'fixed shunt': readFixedShunt,
  generator: readGenerator,
  branch: readBranch,
  'switching device': readSwitchingDevice,
  transformer: readTransformer,
  'two-terminal DC': readTwoTerminalDc,
  'VSC DC': readVscDc,
  area: omitted(
    "areas' scheduled exports",
    'The market decides what each exports.',
    (area) => Number(area.text(2)) !== 0,
  ),
  'multi-terminal DC': omitted(
    'multi-terminal DC lines',
    'They carry nothing, so the cost may be too high, or the market infeasible. Add them as dc lines.',
    (line) => line.number(4, 'MDC', 0) !== 0,
  ),
  FACTS: omitted(
    'FACTS devices in series',
    'They carry nothing, so flows differ, and the market may be infeasible. Add them as lines.',
    (device) => device.number(2, 'J', 0) !== 0 && device.number(3, 'MODE', 1) !== 0,
  ),
  GNE: omitted('lines of GNE data', 'What these devices draw or carry is missing.'),
  'induction machine': omitted(
    'induction machines',
    'What they draw or give is missing. Add it as demands.',
    (machine) => machine.number(2, 'STAT', 1) !== 0,
  ),
};

/** Reads the network of a PSS/E RAW case, which has no costs. */
export function readPsse(text: string, name: string): Reading {
  const lines = new RawLines(text);
  const warnings = new Warnings();
  const header = readHeader(lines, warnings);
  const network = new RawNetwork(header, warnings);
  for (const [section, records] of elementsOf(lines, header.version)) READERS[section]?.(network, records);
  network.addShuntDemands();
  const { origins, omissions } = network;
  const rawBuses = [...network.buses.values()];
  if (rawBuses.length === 0) throw new InputError('The file has no bus data. Give a whole PSS/E RAW case.');
  const zoneOf = zoning(rawBuses);
  const buses = rawBuses.map((raw) => {
    const bus = { id: raw.id, ...(raw.name && { name: raw.name }), ...zoneOf(raw) };
    origins.set(bus, raw.line);
    return bus;
  });
  const description = header.titles.join('\n').replace(/\p{Surrogate}/gu, '');
  const settings = { name, ...(description && { description }), baseMva: header.baseMva };
  const lists = { firms: [], buses, ...network.lists };
  const scenario = checkImport({ ...settings, ...lists }, (element) => `line ${origins.get(element)}`);
  return { scenario, warnings: [missingCostWarning(scenario) ?? [], omissions.list(), warnings.list()].flat() };
}
