const CHUNK_LENGTH = 1 << 20;

const isNested = (value: unknown) => typeof value === 'object' && value !== null;

function* pieces(value: unknown, indent: string): Generator<string> {
  const members: unknown[] = isNested(value) ? (Array.isArray(value) ? value : Object.values(value)) : [];
  if (Array.isArray(value) && typeof members[0] === 'number') yield JSON.stringify(value);
  else if (!members.some(isNested)) yield JSON.stringify(value ?? null, null, 2).replaceAll('\n', `\n${indent}`);
  else {
    const isList = Array.isArray(value);
    let lead = isList ? '[' : '{';
    for (const [key, member] of Object.entries(value as object)) {
      if (member === undefined && !isList) continue;
      yield `${lead}\n${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
      yield* pieces(member, `${indent}  `);
      lead = ',';
    }
    yield `\n${indent}${isList ? ']' : '}'}`;
  }
}

/** Plain data as indented JSON, with each list of numbers on one line. A year's result is too long for one string. */
export function* jsonChunks(value: unknown): Generator<string> {
  let chunk = '';
  for (const piece of pieces(value, '')) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n`;
}
