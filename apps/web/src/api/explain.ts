import type { CombinedError } from 'urql';
import { capitalised, shortened } from '../lib/format.ts';

export const UNREACHABLE = 'The server cannot be reached. Check the connection and try again.';

const OUTDATED = 'The server did not understand this page, which may be older than it. Reload the page and try again.';

/** GraphQL's own complaint about a value that a form let through. */
const BAD_VALUE = /^Variable "\$\w+" got invalid value ([^]*?)(?: at "([\w.[\]]+)")?; ((?:[A-Z]\w+ ){1,2}[^]*)$/;

const REMEDIES: [complaint: RegExp, remedy: string][] = [
  [/^Int .* 32-bit/, 'Give a number nearer to zero.'],
  [/^Int /, 'Give a whole number.'],
  [/^Float /, 'Give a number.'],
  [/^(String|ID) /, 'Give text.'],
  [/^Boolean /, 'Give yes or no.'],
  [/^Give a moment/, 'Give a date of the years 1000 to 9999.'],
];

/** `input.lines[3].maxFlow` gives "Max flow". */
function titleOf(path: string): string {
  const name = path.replace(/\[\d+\]/g, '').replace(/^.*\./, '');
  return capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

function badValue(message: string): string {
  const [, value = '', path = 'value', complaint = ''] = BAD_VALUE.exec(message) ?? [];
  const missing = /^Field "(\w+)" of required type/.exec(complaint)?.[1];
  if (missing || value === 'null') return `${titleOf(missing ?? path)} has no value. Give one.`;
  const remedy = REMEDIES.find(([pattern]) => pattern.test(complaint))?.[1];
  return remedy ? `${titleOf(path)} cannot be ${shortened(value, 40)}. ${remedy}` : OUTDATED;
}

/** Why a request failed, in words for people. The server writes its own refusals so, but GraphQL does not. */
export function explain({ graphQLErrors }: Pick<CombinedError, 'graphQLErrors'>): string {
  const messages = graphQLErrors.map(({ message, extensions }) => {
    if (String(extensions.code).startsWith('GRAPHQL_')) return OUTDATED;
    return message.startsWith('Variable "$') ? badValue(message) : message;
  });
  return [...new Set(messages)].join('\n') || UNREACHABLE;
}
