import { Text } from '@mantine/core';
import { rewriteMentions } from '@stackelgrid/model/mentions';
import { lazy, Suspense } from 'react';
import type { Person } from '../api/page-queries.ts';

function PlainText({ children }: { children: string }) {
  return <Text size="sm">{children}</Text>;
}

// Without a connection the renderer cannot be fetched, and a note is then shown as it was typed.
const Markdown = lazy(() => import('../ui/markdown.tsx').catch(() => ({ default: PlainText })));

/** A mention is stored as @ and an address, and shown as the person's name. */
function withNames(body: string, people: readonly Person[]): string {
  const literal = (text: string) => text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
  return rewriteMentions(body, people, ({ name }) => `**@${literal(name)}**`);
}

export function NoteText({ people, children }: { people: readonly Person[]; children: string }) {
  return (
    <Suspense fallback={<PlainText>{children}</PlainText>}>
      <Markdown>{withNames(children, people)}</Markdown>
    </Suspense>
  );
}
