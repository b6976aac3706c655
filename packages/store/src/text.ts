import { InputError, type ListName } from '@stackelgrid/model';

/** Trims a person's text and checks that it can be kept. `what` begins the message, as in "The team's name". */
export function checkedText(text: string, what: string, longest: number): string {
  const trimmed = text.trim();
  if (trimmed === '') throw new InputError(`${what} is empty. Give some text.`);
  if (trimmed.length > longest) throw new InputError(`${what} is too long. Keep it to ${longest} characters.`);
  if (!isStorable(trimmed)) throw new InputError(`${what} holds a NUL or a broken Unicode character. Remove it.`);
  return trimmed;
}

export function isStorable(text: string): boolean {
  return !/[\0\p{Surrogate}]/u.test(text);
}

export function checkedRange(value: number, what: string, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new InputError(`${what} is ${value}. Give a number from ${least} to ${most}.`);
}

export interface ElementReference {
  list: ListName;
  id: string;
}

/** An element as one string, such as `generators/G8`. */
export function elementKey({ list, id }: ElementReference): string {
  return `${list}/${id}`;
}

export function parseElementKey(key: string): ElementReference {
  const slash = key.indexOf('/');
  return { list: key.slice(0, slash) as ListName, id: key.slice(slash + 1) };
}
