import { MOST_PROBLEMS, quote, type Problem } from '../errors.ts';
import { FIELDS } from '../fields.ts';
import { byList, ELEMENT_NOUNS, LIST_TABLE, LISTS, type ListName } from '../scenario.ts';
import { isRecord } from '../shape-problems.ts';
import { closestMatch } from '../suggest.ts';
import { ELEMENT_RULES, type Element, type Report } from './elements.ts';
import { probabilityProblems, SeriesRules } from './series.ts';
import { checkStep } from './steps.ts';
import { checkVarying } from './varying.ts';

/** Each suggestion scans a whole list, so a file with thousands of bad references gets only a few. */
const MOST_SUGGESTIONS = 20;

const REFERENCES = byList((list) => FIELDS[list].flatMap(({ name, refersTo }) => (refersTo ? { name, refersTo } : [])));

/** A list of unchecked input, and where each id first stands in it. */
function indexed(input: Element, list: ListName) {
  const elements = input[list] === undefined && LIST_TABLE[list].optional ? [] : input[list];
  if (!Array.isArray(elements)) return undefined;
  const places = new Map<string, number>();
  elements.forEach((element: unknown, index) => {
    if (isRecord(element) && typeof element.id === 'string' && !places.has(element.id)) places.set(element.id, index);
  });
  return { elements: elements as unknown[], places };
}

/** Problems that span fields or elements: repeated ids, unknown references, limits out of order. */
export function ruleProblems(input: Element, skipValues = false): Problem[] {
  const problems: Problem[] = [];
  const lists = byList((list) => indexed(input, list));
  let suggestionsLeft = MOST_SUGGESTIONS;

  const finder = (list: ListName) => (id: unknown) =>
    lists[list]?.elements[lists[list].places.get(id as string) ?? -1] as Element | undefined;

  function checkReference(target: ListName, id: unknown, field: string, report: Report): void {
    const known = lists[target]?.places;
    if (typeof id !== 'string' || id === '' || !known || known.has(id) || problems.length >= MOST_PROBLEMS) return;
    const meant = suggestionsLeft-- > 0 ? closestMatch(id, known.keys()) : undefined;
    const remedy = meant ? `Did you mean ${quote(meant)}?` : `Add it to ${target}, or name one that is there.`;
    report(field, `there is no ${ELEMENT_NOUNS[target]} ${quote(id)}. ${remedy}`);
  }

  const series = new SeriesRules(
    skipValues ? undefined : lists.periods?.elements,
    lists.outcomes?.elements ?? [],
    finder('profiles'),
  );
  const generator = finder('generators');
  for (const list of LISTS) {
    lists[list]?.elements.forEach((element, index) => {
      if (!isRecord(element) || problems.length >= MOST_PROBLEMS) return;
      const { id } = element;
      const hasId = typeof id === 'string' && id !== '';
      const report: Report = (field, message) =>
        problems.push({ list, index, ...(hasId ? { elementId: id } : {}), field, message });
      const first = hasId ? (lists[list]?.places.get(id) ?? index) : index;
      if (first !== index) {
        report('id', `is used twice, by ${list} number ${first + 1} and ${index + 1}. Give each its own id.`);
      }
      for (const { name, refersTo } of REFERENCES[list]) {
        const value = element[name];
        if (!Array.isArray(value)) checkReference(refersTo, value, name, report);
        else for (const entry of value) checkReference(refersTo, entry, name, report);
      }
      const found = problems.length;
      ELEMENT_RULES[list]?.(element, report);
      if (problems.length === found) checkVarying(list, element, series, report);
      if (list === 'generators') checkStep(element, generator, report);
      if (list === 'profiles') {
        const outcomes = isRecord(element.outcomes) ? Object.keys(element.outcomes) : [];
        for (const outcome of outcomes) checkReference('outcomes', outcome || ' ', 'outcomes', report);
        series.check(element, report);
      }
    });
  }
  return [...problems, ...probabilityProblems(lists.outcomes?.elements ?? [])];
}
