import type { ObjectRef } from '@pothos/core';
import { InputError } from '@stackelgrid/model';
import type { Listing, Page } from '@stackelgrid/store';
import { LIMITS } from '../limits/limits.ts';
import { builder, type Types } from './builder.ts';
import { flag, maybe, one, recordType, text } from './records.ts';

/** The page is read once, and only if a field needs it. */
interface Connection<Row> {
  page(): Promise<Page<Row>>;
  count(): Promise<number>;
  hasPreviousPage: boolean;
}

const PageInfo = recordType<{
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  startCursor?: string;
  endCursor?: string;
}>('PageInfo', 'Where a page lies in its list.', {
  hasNextPage: flag('More follow: pass `endCursor` as `after`.'),
  hasPreviousPage: flag('The page was asked for with `after`.'),
  startCursor: maybe(text('The cursor of its first item.')),
  endCursor: maybe(text('The cursor of its last item.')),
});

export const pageArgs = builder.args((t) => ({
  first: t.int({ defaultValue: LIMITS.defaultPage, description: `How many to return, at most ${LIMITS.page}.` }),
  after: t.string({ description: 'Continue after this cursor.' }),
}));

export function connect<Row>(
  listing: Listing<Row>,
  args: { first?: number | null; after?: string | null },
): Connection<Row> {
  const first = args.first ?? LIMITS.defaultPage;
  if (first < 0 || first > LIMITS.page) {
    throw new InputError(`first is ${first}. Ask for 0 to ${LIMITS.page}, and for more with after.`);
  }
  let page: Promise<Page<Row>> | undefined;
  return {
    page: () => (page ??= listing.page({ first, after: args.after ?? undefined })),
    count: listing.count,
    hasPreviousPage: args.after != null,
  };
}

/** A Relay connection, which pages forward. */
export function connectionType<Row extends { id: string }>(node: ObjectRef<Types, Row>) {
  const Edge = recordType<{ cursor: string; node: Row }>(`${node.name}Edge`, 'An item with its cursor.', {
    cursor: text('Pass it as `after` to continue behind this item.'),
    node: one(node, 'The item.'),
  });
  return builder.objectRef<Connection<Row>>(`${node.name}Connection`).implement({
    description: `A page of \`${node.name}\` items.`,
    fields: (t) => ({
      nodes: t.field({ type: [node], description: 'The items.', resolve: async ({ page }) => (await page()).rows }),
      edges: t.field({
        type: [Edge],
        description: 'The items with their cursors.',
        resolve: async ({ page }) => (await page()).rows.map((row) => ({ cursor: row.id, node: row })),
      }),
      totalCount: t.int({ description: 'How many there are on all pages.', resolve: ({ count }) => count() }),
      pageInfo: t.field({
        type: PageInfo,
        description: 'Where the page lies.',
        async resolve({ page, hasPreviousPage }) {
          const { rows, hasNextPage } = await page();
          return { hasNextPage, hasPreviousPage, startCursor: rows.at(0)?.id, endCursor: rows.at(-1)?.id };
        },
      }),
    }),
  });
}
