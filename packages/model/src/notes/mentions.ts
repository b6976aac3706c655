// The one rule by which the server delivers mentions, and the web app shows and suggests them.

interface Named {
  name: string;
  email: string;
}

/** An `@` in a note, with the text that follows it. */
export interface Mention<Person extends Named> {
  start: number;
  end: number;
  /** Whom it could mean. It reaches someone only if that is exactly one. */
  people: Person[];
}

/** Code, which is passed over, or an `@`. */
const CODE_OR_AT = /```[^]*?```|`[^`\n]*`|@/g;
const UNKNOWN = /^[\p{L}\p{N}][^\s,;:!?()]*(?<![.'"’”*_])/u;
const ENDS_IN_WORD = /[\p{L}\p{N}]$/u;
const GOES_ON = /^[.@_+-]?[\p{L}\p{N}\p{M}]/u;
/** Names and addresses are no longer than this. */
const LONGEST = 256;

const folded = (text: string) => text.toLowerCase().replace(/\s/g, ' ');

/** Makes a finder of those whose label is the longest that a text begins with, as a whole word. */
function matcherOf<Person extends Named>(people: readonly Person[], label: keyof Named) {
  const labels = people.map((person) => ({ person, start: folded(person[label]), length: person[label].length }));
  return (text: string) => {
    const plain = folded(text);
    const matching = labels.filter(({ start, length }) => plain.startsWith(start) && !GOES_ON.test(text.slice(length)));
    const length = Math.max(0, ...matching.map((each) => each.length));
    return { length, people: matching.filter((each) => each.length === length).map(({ person }) => person) };
  };
}

/** Reads `@` and an address, or `@` and a full name, in any case. An address wins, as anyone can take any name. */
export function findMentions<Person extends Named>(body: string, people: readonly Person[]): Mention<Person>[] {
  const mentions: Mention<Person>[] = [];
  const [byAddress, byName] = [matcherOf(people, 'email'), matcherOf(people, 'name')];
  for (const { 0: found, index: start } of body.matchAll(CODE_OR_AT)) {
    if (found !== '@' || start < (mentions.at(-1)?.end ?? 0)) continue;
    const text = body.slice(start + 1, start + 1 + LONGEST);
    let match = byAddress(text);
    if (match.length === 0) {
      // Within a word it is part of some address.
      if (ENDS_IN_WORD.test(body.slice(Math.max(0, start - 2), start))) continue;
      match = byName(text);
    }
    const length = match.length || UNKNOWN.exec(text)?.[0].length;
    if (length) mentions.push({ start, end: start + 1 + length, people: match.people });
  }
  return mentions;
}

export function mentionedIn<Person extends Named>(body: string, people: readonly Person[]): Person[] {
  return [...new Set(findMentions(body, people).flatMap((each) => (each.people.length === 1 ? each.people : [])))];
}

/** Writes each mention that reaches someone as `write` says. */
export function rewriteMentions<Person extends Named>(
  body: string,
  people: readonly Person[],
  write: (person: Person) => string,
): string {
  let [text, done] = ['', 0];
  for (const mention of findMentions(body, people)) {
    if (mention.people.length !== 1) continue;
    text += body.slice(done, mention.start) + write(mention.people[0]);
    done = mention.end;
  }
  return text + body.slice(done);
}

/** Those with a name, a word of a name or an address that begins with what was typed after an `@`. */
export function peopleBeginningWith<Person extends Named>(typed: string, people: readonly Person[]): Person[] {
  const plain = (text: string) => folded(text).normalize('NFD').replace(/\p{M}/gu, '');
  const start = plain(typed);
  return people.filter(({ name, email }) => ` ${plain(name)}`.includes(` ${start}`) || plain(email).startsWith(start));
}
