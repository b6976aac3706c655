import { elementSchemas, LISTS } from '../scenario.ts';

export const MOST_PROBLEMS = 1000;

/**
 * An unchecked scenario, cut off where its thousandth fault is: describing millions would take gigabytes. Lists refer
 * only to those before them, so the cut adds no fault. Input with fewer faults comes back whole.
 */
export function upToManyFaults(input: Record<string, unknown>): Record<string, unknown> {
  const cut = { ...input };
  let faults = 0;
  for (const list of LISTS) {
    const elements = input[list];
    if (!Array.isArray(elements)) continue;
    let count = 0;
    for (; count < elements.length && faults < MOST_PROBLEMS; count++) {
      for (const issue of elementSchemas[list].safeParse(elements[count]).error?.issues ?? []) {
        faults += issue.code === 'unrecognized_keys' ? issue.keys.length : 1;
      }
    }
    cut[list] = elements.slice(0, count);
  }
  return cut;
}
