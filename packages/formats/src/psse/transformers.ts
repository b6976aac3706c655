import { tidy } from '../importing.ts';
import { ratings } from './branches.ts';
import type { RawBus, RawNetwork } from './network.ts';
import type { RawRecord } from './records.ts';

/** The STAT that takes each winding alone out of service. */
const WINDING_OUT = [4, 2, 3];
const PAIRS = ['1-2', '2-3', '3-1'];

interface Winding {
  bus: RawBus;
  record: RawRecord;
  /** From 1. */
  number: number;
}

function baseKvOf({ bus, record }: Winding): number {
  if (bus.baseKv > 0) return bus.baseKv;
  return record.fail(
    `this winding is in kV, and its bus ${bus.id} has no base voltage. Give BASKV on line ${bus.line}.`,
  );
}

/** A winding's nominal voltage in per unit of its bus's. A NOMV of 0 means that they are the same. */
function nominalRatio(winding: Winding): number {
  const nominal = winding.record.number(1, `NOMV${winding.number}`, 0);
  return nominal === 0 ? 1 : nominal / baseKvOf(winding);
}

/** The turns ratio in per unit of the bus's voltage. CW says whether WINDV is that, in kV, or in per unit of NOMV. */
function turnsRatio(winding: Winding, cw: number): number {
  const name = `WINDV${winding.number}`;
  const unit = cw === 2 ? baseKvOf(winding) : 1;
  const ratio = (winding.record.number(0, name, 0) / unit || 1) * (cw === 3 ? nominalRatio(winding) : 1);
  return ratio > 0 ? ratio : winding.record.fail(`${name} gives a turns ratio of ${ratio}. Give one above 0.`);
}

/**
 * The reactance from a winding to the next, on the system's base. CZ says whether it is given so, on the windings' own
 * base, or as a load loss in watts and the impedance's magnitude.
 */
function pairReactance(record: RawRecord, winding: Winding, cz: number, baseMva: number): number {
  const [first, pair] = [3 * (winding.number - 1), PAIRS[winding.number - 1]];
  const given = record.number(first + 1, `X${pair}`);
  if (cz === 1) return given;
  const ownMva = record.number(first + 2, `SBASE${pair}`, baseMva);
  if (ownMva <= 0) record.fail(`SBASE${pair} is ${ownMva}. Give a number above 0.`);
  const resistance = cz === 3 ? record.number(first, `R${pair}`, 0) / 1e6 / ownMva : 0;
  if (Math.abs(resistance) > Math.abs(given)) {
    record.fail(`the load loss R${pair} needs a larger impedance than X${pair}. Mend them, or CZ.`);
  }
  const reactance = Math.sign(given) * Math.sqrt(given ** 2 - resistance ** 2);
  return ((reactance * baseMva) / ownMva) * nominalRatio(winding) ** 2;
}

/** What a winding's own line says of the branch that it stands for. */
function windingFields(network: RawNetwork, { record, number }: Winding, id: string, isOn: boolean) {
  const phaseShift = record.number(2, `ANG${number}`, 0);
  const { version, omissions } = network;
  const [control, table] = version >= 34 ? [15, version >= 35 ? 23 : 22] : [6, 13];
  if (isOn && [3, 5].includes(record.number(control, `COD${number}`, 0))) {
    omissions.add('the control of phase shifters', 'Each keeps its angle, so it cannot relieve a line.', id);
  }
  if (isOn && record.number(table, `TAB${number}`, 0) !== 0) {
    omissions.add('impedance correction', 'The reactance is the nominal one, so flows differ a little.', id);
  }
  return { id, ...ratings(record, 3), ...(phaseShift !== 0 && { phaseShift }) };
}

export function readTransformer(network: RawNetwork, [record, impedances, ...rest]: RawRecord[]): void {
  const windings = rest.map((line, at) => ({
    bus: network.busAt(record, at, 'IJK'[at]),
    record: line,
    number: at + 1,
  }));
  // Some programs write 0 for the default, here and in WINDV.
  const [cw, cz] = ['CW', 'CZ'].map((name, at) => record.code(4 + at, name, [1, 0, 2, 3]) || 1);
  const status = record.code(11, 'STAT', [1, 0, ...WINDING_OUT]);
  const isOn = windings.map((_, at) => status !== 0 && status !== WINDING_OUT[at]);
  const id = network.idOf(
    'T',
    windings.map(({ bus }) => bus),
    record.text(3),
  );
  const ratios = windings.map((winding) => turnsRatio(winding, cw));
  const between = (winding: Winding) => pairReactance(impedances, winding, cz, network.baseMva);
  if (windings.length === 2) {
    // The impedance lies between the two ideal ratios.
    const reactance = tidy(between(windings[0]) * ratios[0] * ratios[1]);
    const fields = windingFields(network, windings[0], id, isOn[0] && isOn[1]);
    return network.addLine(record, [windings[0].bus, windings[1].bus], isOn[0] && isOn[1], { reactance, ...fields });
  }
  const star = { ...windings[0].bus, id: `${id}.star`, name: record.text(10), isIsolated: false, line: record.line };
  network.addBus(star);
  const pairs = windings.map(between);
  windings.forEach((winding, at) => {
    const reactance = tidy(((tidy(pairs[at] + pairs[(at + 2) % 3]) - tidy(pairs[(at + 1) % 3])) / 2) * ratios[at]);
    const fields = windingFields(network, winding, `${id}.${winding.number}`, isOn[at]);
    network.addLine(record, [winding.bus, star], isOn[at], { reactance, ...fields });
  });
}
