import { ELEMENT_NOUNS, LISTS, type ListName } from '@stackelgrid/model';
import type { ElementReference as Reference } from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';

export const ELEMENT_DESCRIPTIONS: Record<ListName, string> = {
  firms: 'A firm, which owns generators and may bid them strategically.',
  buses: 'A bus: a node of the network, with a price of its own.',
  lines: 'A line, which carries power between two buses.',
  generators: 'A generator, or one step of a stepped offer.',
  demands: 'A demand: a fixed quantity, or a curve that responds to price.',
};

export function perList<T>(make: (list: ListName) => T): Record<ListName, T> {
  return Object.fromEntries(LISTS.map((list) => [list, make(list)])) as Record<ListName, T>;
}

export const ElementKind = enumOf('ElementKind', 'The kinds of element in a network.', ELEMENT_DESCRIPTIONS, (list) =>
  ELEMENT_NOUNS[list].toUpperCase(),
);

export const ElementReference = builder.objectRef<Reference>('ElementReference').implement({
  description: 'Names an element. Its id is the same in every version of a scenario.',
  fields: (t) => ({
    kind: t.expose('list', { type: ElementKind, description: 'What it is.' }),
    id: t.exposeString('id', { description: 'Its id within its list.' }),
  }),
});

export const ElementInput = builder.inputType('ElementInput', {
  description: 'Names an element.',
  fields: (t) => ({
    kind: t.field({ type: ElementKind, required: true, description: 'What it is.' }),
    id: t.string({ required: true, description: 'Its id within its list.' }),
  }),
});

export function referenceOf(element: { kind: ListName; id: string } | null | undefined): Reference | undefined {
  return element ? { list: element.kind, id: element.id } : undefined;
}
