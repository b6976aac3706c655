import { notifications } from '@mantine/notifications';
import { LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { removeElements } from '../draft/references.ts';
import { elementsOf, elementsTitle } from '../lib/elements.ts';
import { capitalised, count } from '../lib/format.ts';

const sizeOf = (scenario: Scenario) => LISTS.reduce((sum, list) => sum + elementsOf(scenario, list).length, 0);

/** Removes elements, and says so: what was attached to them goes too, out of sight. */
export function removeAndTell(scenario: Scenario, list: ListName, ids: readonly string[]): Scenario {
  const rest = removeElements(scenario, list, ids);
  const attached = sizeOf(scenario) - sizeOf(rest) - ids.length;
  const also = attached > 0 ? `, with ${count(attached, 'attached element')}` : '';
  notifications.show({ message: `${capitalised(elementsTitle(list, ids))} removed from your draft${also}.` });
  return rest;
}
