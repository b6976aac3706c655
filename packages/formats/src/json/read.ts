import { InputError, LISTS, parseScenario, quote, type Scenario } from '@stackelgrid/model';
import { checkRowCount, LIMITS } from '../limits.ts';

const REMEDIES: Record<string, string> = {
  InvalidSymbol: 'Put text in double quotes, and write numbers with a decimal point.',
  InvalidNumberFormat: 'Write the number as 1234.5.',
  PropertyNameExpected: 'A field name in double quotes should stand here. Is there a comma too many?',
  ValueExpected: 'A value should stand here. Is there a comma too many?',
  ColonExpected: 'Put a colon after the field name.',
  CommaExpected: 'A comma or a closing bracket is missing before this.',
  CloseBraceExpected: 'A closing } is missing. Is the file cut short?',
  CloseBracketExpected: 'A closing ] is missing. Is the file cut short?',
  EndOfFileExpected: 'The scenario has ended before this. Remove the rest.',
  InvalidCommentToken: 'JSON has no comments. Remove it, or move it to "description".',
  UnexpectedEndOfString: 'The text has no closing quote on its line.',
};

function refuse(text: string, offset: number, reason: string): never {
  let line = 1;
  let lineStart = 0;
  for (const { index, 0: lineBreak } of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    [line, lineStart] = [line + 1, index + lineBreak.length];
  }
  throw new InputError(`Line ${line}, column ${offset - lineStart + 1}: ${reason}`);
}

function closingQuote(text: string, opening: number): number {
  let index = opening + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index;
}

/** Refuses what is past the limits before anything is built. Gives the number of fields that the text sets. */
function survey(text: string): number {
  let [containers, fields, commas] = [0, 0, 0];
  /** How many fields each open bracket has so far. */
  const open: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') index = closingQuote(text, index);
    else if (character === ',') commas++;
    else if (character === '}' || character === ']') fields += open.pop() ?? 0;
    else if (character === ':' && open.length > 0 && ++open[open.length - 1] > LIMITS.columns) {
      refuse(text, index, `one object has more than ${LIMITS.columns} fields, the limit. Put elements in a list.`);
    } else if (character === '{' || character === '[') {
      containers++;
      if (open.push(0) > LIMITS.nesting)
        refuse(text, index, `brackets nest more than ${LIMITS.nesting} deep, the limit. A scenario needs 3.`);
    }
  }
  if (containers > LISTS.length * LIMITS.rows || commas > LIMITS.cells) {
    throw new InputError(`The file has more than the limit of ${LIMITS.rows} elements a list. Reduce the network.`);
  }
  return fields;
}

function countFields(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const members = Object.values(value);
  return members.reduce((sum: number, member) => sum + countFields(member), Array.isArray(value) ? 0 : members.length);
}

/** Finds the first syntax error, or the first field given twice, of which `JSON.parse` would keep the last in silence. */
async function refuseFirstFault(text: string): Promise<never> {
  const { printParseErrorCode, visit } = await import('jsonc-parser');
  const objects: Set<string>[] = [];
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: () => void objects.push(new Set()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(name, offset) {
      if (objects.at(-1)?.has(name)) refuse(text, offset, `the field ${quote(name)} is given twice. Keep one.`);
      objects.at(-1)?.add(name);
    },
    onError(code, offset, length) {
      const found = length > 0 ? quote(text.slice(offset, offset + length)) : 'the end of the file';
      const remedy = REMEDIES[printParseErrorCode(code)] ?? 'In text, write a backslash as \\\\ and a tab as \\t.';
      refuse(text, offset, `this is not valid JSON, at ${found}. ${remedy}`);
    },
  };
  visit(text, visitor, { disallowComments: true });
  throw new InputError('The file is not valid JSON. Look for a stray or invisible character.');
}

export async function readJson(text: string): Promise<Scenario> {
  const fields = survey(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return refuseFirstFault(text);
  }
  if (countFields(value) !== fields) return refuseFirstFault(text);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return parseScenario(value);
  // Editors find the JSON Schema through this field, which is no part of the scenario.
  const { $schema: _schema, ...scenario } = value as Record<string, unknown>;
  for (const list of LISTS) {
    const elements = scenario[list];
    if (Array.isArray(elements)) checkRowCount(list, elements.length);
  }
  return parseScenario(scenario);
}
