import { FIELDS, LIST_TABLE, listOf, LISTS, SETTINGS_FIELDS, type Scenario } from '@stackelgrid/model';
import { outputFile, type OutputFile } from '../files.ts';

function members(object: Record<string, unknown>, fields: readonly { name: string }[]): string[] {
  return fields.flatMap(({ name }) => (object[name] === undefined ? [] : `"${name}": ${JSON.stringify(object[name])}`));
}

/** One element a line and fields in a fixed order, so that a change shows well in a diff. */
function jsonText(scenario: Scenario): string {
  const lists = LISTS.filter((list) => !LIST_TABLE[list].optional || scenario[list]?.length).map((list) => {
    const lines = listOf(scenario, list).map((element) => `    {${members(element, FIELDS[list]).join(', ')}}`);
    return `"${list}": [${lines.length > 0 ? `\n${lines.join(',\n')}\n  ` : ''}]`;
  });
  return `{\n  ${[...members(scenario, [{ name: 'format' }, ...SETTINGS_FIELDS]), ...lists].join(',\n  ')}\n}\n`;
}

export function jsonFile(scenario: Scenario): OutputFile {
  return outputFile('json', jsonText(scenario));
}
