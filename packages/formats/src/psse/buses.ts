import { tidy, WITHOUT_COST } from '../importing.ts';
import type { RawNetwork } from './network.ts';
import type { RawRecord } from './records.ts';

const ISOLATED = 4;
/** What PSS/E takes for a generator's limits where none is given. */
const DEFAULT_LIMIT = 9999;

export function readBus(network: RawNetwork, [record]: RawRecord[]): void {
  const number = record.number(0, 'I');
  if (!Number.isSafeInteger(number) || number < 1)
    record.fail(`the bus number is ${number}. Give a positive whole number.`);
  const hasShunt = network.version <= 30;
  const area = hasShunt ? 6 : 4;
  const bus = {
    id: String(number),
    name: record.text(1),
    baseKv: record.number(2, 'BASKV', 0),
    isIsolated: record.code(3, 'IDE', [1, 2, -2, 3, ISOLATED]) === ISOLATED,
    area: record.number(area, 'AREA', 1),
    zone: record.number(area + 1, 'ZONE', 1),
    voltage: record.number(hasShunt ? 8 : 7, 'VM', 1),
    line: record.line,
  };
  network.addBus(bus);
  if (hasShunt) network.addShunt(bus, record.number(4, 'GL', 0));
}

export function readLoad(network: RawNetwork, [record]: RawRecord[]): void {
  const bus = network.busAt(record, 0, 'I');
  const id = network.idOf('D', [bus], record.text(1));
  // The parts of constant current and admittance count at the voltage that the case was solved to.
  const [power, current, admittance] = [
    record.number(5, 'PL', 0),
    record.number(7, 'IP', 0),
    record.number(9, 'YP', 0),
  ];
  const hasGeneration = network.version >= 34 && record.number(16, 'DGENF', 0) === 1;
  const generation = hasGeneration ? record.number(14, 'DGENP', 0) : 0;
  const quantity = tidy(power + current * bus.voltage + admittance * bus.voltage ** 2 - generation);
  if (!record.isOn(2, 'STATUS') || bus.isIsolated) {
    if (quantity !== 0) network.warnings.add('A load that is out of service or at an isolated bus was left out', id);
    return;
  }
  if (generation !== 0) network.warnings.add('Distributed generation was taken off its load', id);
  network.add('demands', record, { id, bus: bus.id, quantity });
}

export function readFixedShunt(network: RawNetwork, [record]: RawRecord[]): void {
  const bus = network.busAt(record, 0, 'I');
  if (record.isOn(2, 'STATUS')) network.addShunt(bus, record.number(3, 'GL', 0));
}

export function readGenerator(network: RawNetwork, [record]: RawRecord[]): void {
  const bus = network.busAt(record, 0, 'I');
  const id = network.idOf('G', [bus], record.text(1));
  // Version 35 puts NREG before these.
  const status = network.version >= 35 ? 15 : 14;
  const inService = record.isOn(status, 'STAT') && !bus.isIsolated;
  const maxOutput = record.number(status + 2, 'PT', DEFAULT_LIMIT);
  const minOutput = record.number(status + 3, 'PB', -DEFAULT_LIMIT);
  if (minOutput > maxOutput) {
    if (inService) record.fail(`${id} has no output from PB ${minOutput} to PT ${maxOutput}. Mend them.`);
    return network.warnings.add('Left out, being out of service and not representable', `${id} (line ${record.line})`);
  }
  if (inService && (maxOutput === DEFAULT_LIMIT || minOutput === -DEFAULT_LIMIT)) {
    network.warnings.add(
      `PSS/E's default of ±${DEFAULT_LIMIT} MW stands as a limit. Give the real one with the costs`,
      id,
    );
  }
  network.add('generators', record, {
    id,
    ...(bus.name && { name: `${bus.name} ${record.text(1) || '1'}` }),
    bus: bus.id,
    maxOutput,
    ...(minOutput !== 0 && { minOutput }),
    ...WITHOUT_COST,
    ...(!inService && { inService }),
  });
}
