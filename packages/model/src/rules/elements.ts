import { quote } from '../errors.ts';
import type { ListName } from '../scenario.ts';

// These rules read unchecked input, so that they are reported together with the problems of shape.
export type Element = Record<string, unknown>;
export type Report = (field: string, message: string) => void;

function checkOrder(element: Element, low: string, high: string, report: Report): void {
  const [lowest, highest] = [element[low], element[high]];
  if (typeof lowest === 'number' && typeof highest === 'number' && lowest > highest) {
    report(low, `is ${lowest}, above ${high} (${highest}). Lower it, or raise ${high}.`);
  }
}

function checkFlowLimits(limited: Element, report: Report): void {
  checkOrder(limited, 'minFlow', 'maxFlow', report);
  if (limited.minFlow === undefined && typeof limited.maxFlow === 'number' && limited.maxFlow < 0) {
    report('maxFlow', `is negative (${limited.maxFlow}). Give 0 or more, or give a minFlow below it.`);
  }
}

function checkLine(line: Element, report: Report): void {
  if (typeof line.from === 'string' && line.from === line.to) {
    report('to', `is the same bus as from (${quote(line.from)}). Join two different buses, or remove the line.`);
  }
  if (line.kind !== 'dc' && line.reactance === undefined) {
    report('reactance', 'is missing. Give it in per unit, or set kind to "dc" for a controllable link.');
  }
  if (line.kind === 'dc' && line.phaseShift) report('phaseShift', 'has no meaning on a dc line. Remove it.');
  for (const field of line.kind === 'dc' ? [] : ['efficiency', 'flowCost']) {
    if (line[field] !== undefined) report(field, 'has no meaning on an AC line. Remove it, or set kind to "dc".');
  }
  checkFlowLimits(line, report);
}

function checkInterface(limited: Element, report: Report): void {
  const seen = new Set<unknown>();
  for (const field of ['forward', 'reverse']) {
    const lines = limited[field];
    const repeated = Array.isArray(lines) && lines.find((line) => seen.size === seen.add(line).size);
    if (typeof repeated === 'string') report(field, `counts line ${quote(repeated)} a second time. Name it once.`);
  }
  if (Array.isArray(limited.forward) && seen.size === 0) report('forward', 'is empty. Name at least one line.');
  checkFlowLimits(limited, report);
}

function checkGenerator(generator: Element, report: Report): void {
  checkOrder(generator, 'minOutput', 'maxOutput', report);
  checkOrder(generator, 'minBid', 'maxBid', report);
  if (generator.minOutput === undefined && typeof generator.maxOutput === 'number' && generator.maxOutput < 0) {
    report('maxOutput', `is negative (${generator.maxOutput}). Give 0 or more, or give a minOutput below it.`);
  }
}

function checkDemand(demand: Element, report: Report): void {
  const curveFields = ['priceIntercept', 'priceSlope', 'maxQuantity'].filter((field) => demand[field] !== undefined);
  if (demand.quantity !== undefined) {
    if (curveFields.length === 0) return;
    report(
      'quantity',
      `cannot stand beside ${curveFields.join(' and ')}. Keep either the fixed quantity or the curve.`,
    );
  } else if (curveFields.length === 0) {
    report('quantity', 'is missing. Give a fixed quantity in MW, or priceIntercept and priceSlope.');
  } else {
    for (const field of ['priceIntercept', 'priceSlope']) {
      if (demand[field] === undefined) report(field, 'is missing. A demand curve needs priceIntercept and priceSlope.');
    }
  }
}

function checkStore(store: Element, report: Report): void {
  checkOrder(store, 'initialEnergy', 'capacity', report);
  checkOrder(store, 'finalEnergy', 'capacity', report);
  checkOrder(store, 'minBid', 'maxBid', report);
  if (store.finalEnergy !== undefined && store.initialEnergy === undefined) {
    report('finalEnergy', 'needs an initialEnergy. Give one, or remove it to let the store end where it began.');
  }
}

const CONTRACT_TERMS = { forward: ['bus', 'price'], right: ['from', 'to'] };

function checkContract(contract: Element, report: Report): void {
  const { kind } = contract;
  if (kind !== 'forward' && kind !== 'right') return;
  const terms = CONTRACT_TERMS[kind];
  const rule = `A ${kind} has ${terms.join(' and ')}`;
  for (const field of Object.values(CONTRACT_TERMS).flat()) {
    const isGiven = contract[field] !== undefined;
    if (terms.includes(field) === isGiven) continue;
    report(field, isGiven ? `has no meaning here. ${rule}: remove it.` : `is missing. ${rule}: give both.`);
  }
  if (kind === 'right' && typeof contract.from === 'string' && contract.from === contract.to) {
    report('to', `is the same bus as from (${quote(contract.from)}), so the right pays nothing. Name another.`);
  }
}

/** What must hold between the fields of one element. */
export const ELEMENT_RULES: Partial<Record<ListName, (element: Element, report: Report) => void>> = {
  lines: checkLine,
  generators: checkGenerator,
  demands: checkDemand,
  storage: checkStore,
  interfaces: checkInterface,
  contracts: checkContract,
};
