import { ELEMENT_NOUNS, type ListName } from '@stackelgrid/model';
import type { ElementReference as Reference } from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';

export const ELEMENT_DESCRIPTIONS: Record<ListName, string> = {
  firms: 'A firm, which owns generators and may bid them strategically.',
  buses: 'A bus: a node of the network, with a price of its own.',
  lines: 'A line, which carries power between two buses.',
  generators: 'A generator, or one step of a stepped offer.',
  demands: 'A demand: a fixed quantity, or a curve that responds to price.',
  storage: 'A store of energy, such as a battery or a reservoir.',
  interfaces: 'An interface: a limit on a sum of flows.',
  contracts: "A firm's forward sale or transmission right.",
  periods: 'A period of the horizon. The list is in order of time.',
  outcomes: 'An outcome: one way that the horizon may turn out, with its probability.',
  profiles: 'A profile: factors by period and outcome, which multiply the fields that name it.',
};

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
