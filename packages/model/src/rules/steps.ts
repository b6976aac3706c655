import { quote } from '../errors.ts';
import type { Element, Report } from './elements.ts';

type Find = (id: unknown) => Element | undefined;

const PLANT_FIELDS = ['rampUp', 'rampDown', 'initialOutput'];
/** A chain of steps is followed only this far, so that a long one costs no more than a short one. */
const LONGEST_CHAIN = 20;

const named = (id: unknown) => (id === undefined ? 'none' : quote(String(id)));

/** Why a step that names another step is wrong. */
function chainMessage(step: Element, find: Find): string {
  const chain = [step];
  for (let next = find(step.stepOf); next && chain.length < LONGEST_CHAIN; next = find(next.stepOf)) {
    if (chain.includes(next)) {
      const circle = [...chain, next].map(({ id }) => named(id)).join(' → ');
      return `goes in a circle: ${circle}. Remove stepOf from the plant's first step, and let the others name that one.`;
    }
    if (next.stepOf === undefined) {
      return `names ${named(step.stepOf)}, which is itself a later step. Name the plant's first step, ${named(next.id)}.`;
    }
    chain.push(next);
  }
  return `names ${named(step.stepOf)}, which is itself a later step. Name the plant's first step, which has no stepOf.`;
}

/** A later step names its plant's first, shares its bus and firm, and leaves the plant's fields to it. */
export function checkStep(step: Element, find: Find, report: Report): void {
  const first = step.stepOf === undefined ? undefined : find(step.stepOf);
  if (!first) return;
  if (first.stepOf !== undefined) return report('stepOf', chainMessage(step, find));
  const plant = `the plant's first step, ${named(first.id)}`;
  for (const field of ['bus', 'firm']) {
    if (step[field] === first[field]) continue;
    report(
      field,
      `is ${named(step[field])}, but ${plant}, has ${named(first[field])}. Give all its steps one ${field}.`,
    );
  }
  for (const field of PLANT_FIELDS) {
    if (step[field] !== undefined) report(field, `binds the whole plant. Move it to ${plant}.`);
  }
}
