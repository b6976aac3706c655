import { MOST_PROBLEMS, quote, type Problem } from './errors.ts';
import { FIELDS } from './fields.ts';
import { ELEMENT_NOUNS, LISTS, type ListName } from './scenario.ts';
import { isRecord } from './shape-problems.ts';
import { closestMatch } from './suggest.ts';

// These rules read unchecked input, so that they are reported together with the problems of shape.
type Element = Record<string, unknown>;
type Report = (field: string, message: string) => void;

/** Each suggestion scans a whole list, so a file with thousands of bad references gets only a few. */
const MOST_SUGGESTIONS = 20;

function checkOrder(element: Element, low: string, high: string, report: Report): void {
  const [lowest, highest] = [element[low], element[high]];
  if (typeof lowest === 'number' && typeof highest === 'number' && lowest > highest) {
    report(low, `is ${lowest}, above ${high} (${highest}). Lower it, or raise ${high}.`);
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
  checkOrder(line, 'minFlow', 'maxFlow', report);
  if (line.minFlow === undefined && typeof line.maxFlow === 'number' && line.maxFlow < 0) {
    report('maxFlow', `is negative (${line.maxFlow}). Give 0 or more, or give a minFlow below it.`);
  }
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

const ELEMENT_RULES: Partial<Record<ListName, (element: Element, report: Report) => void>> = {
  lines: checkLine,
  generators: checkGenerator,
  demands: checkDemand,
};

/** Problems that span fields or elements: repeated ids, unknown references, limits out of order. */
export function ruleProblems(input: Record<string, unknown>): Problem[] {
  const problems: Problem[] = [];
  const firstIndexById = new Map<ListName, Map<string, number>>();
  let suggestionsLeft = MOST_SUGGESTIONS;

  function checkReference(target: ListName, id: unknown, field: string, report: Report): void {
    const known = firstIndexById.get(target);
    if (typeof id !== 'string' || id === '' || !known || known.has(id)) return;
    const meant = suggestionsLeft-- > 0 ? closestMatch(id, known.keys()) : undefined;
    const remedy = meant ? `Did you mean ${quote(meant)}?` : `Add it to ${target}, or name one that is there.`;
    report(field, `there is no ${ELEMENT_NOUNS[target]} ${quote(id)}. ${remedy}`);
  }

  // LISTS has firms and buses first, so their ids are known before anything refers to them.
  for (const list of LISTS) {
    const elements = input[list];
    if (!Array.isArray(elements)) continue;
    const seen = new Map<string, number>();
    firstIndexById.set(list, seen);
    elements.forEach((element: unknown, index) => {
      if (!isRecord(element) || problems.length >= MOST_PROBLEMS) return;
      const { id } = element;
      const hasId = typeof id === 'string' && id !== '';
      const report: Report = (field, message) =>
        problems.push({ list, index, ...(hasId ? { elementId: id } : {}), field, message });
      if (hasId) {
        const first = seen.get(id);
        if (first === undefined) seen.set(id, index);
        else report('id', `is used twice, by ${list} number ${first + 1} and ${index + 1}. Give each its own id.`);
      }
      for (const { name, refersTo } of FIELDS[list]) {
        if (refersTo) checkReference(refersTo, element[name], name, report);
      }
      ELEMENT_RULES[list]?.(element, report);
    });
  }
  return problems;
}
