import type { Line } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import type { RawNetwork } from './network.ts';
import type { RawRecord } from './records.ts';

/** The first rating is the usual limit, where 0 means none. The second, if higher, holds after an outage. */
export function ratings(record: RawRecord, first: number): Pick<Line, 'maxFlow' | 'emergencyFlow'> {
  const [maxFlow, emergencyFlow] = ['the first rating', 'the second rating'].map((name, at) =>
    record.number(first + at, name, 0),
  );
  if (maxFlow < 0) record.fail(`the first rating (field ${first + 1}) is negative. Give a rating, or 0 for no limit.`);
  return maxFlow === 0 ? {} : { maxFlow, ...(emergencyFlow > maxFlow && { emergencyFlow }) };
}

const endsOf = (network: RawNetwork, record: RawRecord) =>
  [network.busAt(record, 0, 'I'), network.busAt(record, 1, 'J')] as const;

export function readBranch(network: RawNetwork, [record]: RawRecord[]): void {
  const ends = endsOf(network, record);
  // Version 34 added a name, and made the three ratings twelve.
  const [rating, shunts] = network.version >= 34 ? [7, 19] : [6, 9];
  if (network.version >= 34 && record.isNumber(6) && record.text(6).includes('.')) {
    record.fail(
      `field 7 is a number, where version ${network.version} has a name. Mend the version on the first line.`,
    );
  }
  const isOn = record.isOn(shunts + 4, 'ST');
  const id = network.idOf('L', ends, record.text(2));
  network.addLine(record, ends, isOn, { id, reactance: record.number(4, 'X'), ...ratings(record, rating) });
  if (!isOn) return;
  network.addShunt(ends[0], record.number(shunts, 'GI', 0) * network.baseMva);
  network.addShunt(ends[1], record.number(shunts + 2, 'GJ', 0) * network.baseMva);
}

export function readSwitchingDevice(network: RawNetwork, [record]: RawRecord[]): void {
  const ends = endsOf(network, record);
  const line = { id: network.idOf('SW', ends, record.text(2)), reactance: record.number(3, 'X', 1e-4) };
  // 2 is a device that is stuck closed.
  network.addLine(record, ends, record.code(16, 'STAT', [1, 0, 2]) > 0, { ...line, ...ratings(record, 4) });
}

export function readTwoTerminalDc(network: RawNetwork, [record, rectifier, inverter]: RawRecord[]): void {
  const ends = [network.busAt(rectifier, 0, 'IPR'), network.busAt(inverter, 0, 'IPI')] as const;
  const mode = record.code(1, 'MDC', [0, 1, 2]);
  // Its sign says only at which end it is measured. Under mode 2 it is in amperes.
  const order = Math.abs(record.number(3, 'SETVL', 0));
  const maxFlow = mode === 2 ? tidy((order * Math.abs(record.number(4, 'VSCHD'))) / 1000) : order;
  const id = network.idOf('DC', ends, record.text(0));
  network.addLine(record, ends, mode > 0, { id, kind: 'dc', minFlow: 0, maxFlow });
  if (mode > 0)
    network.warnings.add(
      'RAW gives no rating for a DC line, so it may carry from 0 to its scheduled MW, without losses',
      id,
    );
}

export function readVscDc(network: RawNetwork, [record, ...converters]: RawRecord[]): void {
  const ends = [network.busAt(converters[0], 0, 'IBUS'), network.busAt(converters[1], 0, 'IBUS')] as const;
  const types = converters.map((converter) => converter.code(1, 'TYPE', [1, 0, 2]));
  const isOn = record.isOn(1, 'MDC') && !types.includes(0);
  const rated = converters.map((converter) => converter.number(8, 'SMAX', 0)).filter((rating) => rating > 0);
  const scheduled = Math.abs(converters[types.indexOf(2)]?.number(3, 'DCSET', 0) ?? 0);
  const id = network.idOf('VSC', ends, record.text(0));
  network.addLine(record, ends, isOn, { id, kind: 'dc', maxFlow: rated.length > 0 ? Math.min(...rated) : scheduled });
  if (isOn)
    network.warnings.add(
      "A VSC line may carry its converters' rating, or else its scheduled MW, either way and without losses",
      id,
    );
}
