import { Prisma } from '../generated/client.ts';
import { batched, type Caller } from './caller.ts';

interface PageRequest {
  first: number;
  /** The id of the last row of the page before. */
  after?: string | undefined;
}

export interface Page<Row> {
  rows: Row[];
  hasNextPage: boolean;
}

/** A list that grows. Nothing is read until it is asked for. */
export interface Listing<Row> {
  page(request: PageRequest): Promise<Page<Row>>;
  count(): Promise<number>;
}

interface ListingSource<Row> {
  table: Prisma.ModelName;
  /** Conditions on the row `t` and on `parent.id`; those that are not SQL are left out. */
  where: (Prisma.Sql | false | undefined)[];
  /** Columns that together order the list strictly. */
  orderBy: string[];
  ascending?: boolean;
  find(caller: Caller, id: string): Promise<Row | null>;
}

const { sql, raw, join, empty } = Prisma;

const nameOf = (query: Prisma.Sql) => JSON.stringify([query.sql, query.values]);

/**
 * Pages the children of many parents in one statement. It is raw SQL because Prisma would read all the children of
 * each parent and cut the pages in memory.
 */
export function listing<Row>(caller: Caller, parentId: string, source: ListingSource<Row>): Listing<Row> {
  const visible = sql`${raw(`"${source.table}"`)} t
    WHERE t."teamId" = ANY (ARRAY(SELECT "teamId" FROM "Member" WHERE "userId" = ${caller.user.id}))`;
  const conditions = source.where.filter((condition) => typeof condition === 'object');
  const matching = sql`${visible} AND ${join(conditions, ' AND ')}`;
  const columns = source.orderBy.map((column) => `t."${column}"`);

  function forEachParent<T>(value: Prisma.Sql): Promise<T | undefined> {
    return batched(caller, nameOf(value), parentId, async (ids) => {
      const rows = await caller.core.db.$queryRaw<{ id: string; value: T }[]>`
        SELECT parent.id, ${value} AS value FROM unnest(${ids}::text[]) parent(id)`;
      return new Map(rows.map((row) => [row.id, row.value]));
    });
  }

  async function page({ first, after }: PageRequest): Promise<Page<Row>> {
    const key = raw(columns.join(', '));
    const [beyond, direction] = source.ascending ? ['>', 'ASC'] : ['<', 'DESC'];
    const rest =
      after === undefined
        ? empty
        : sql`AND (${key}) ${raw(beyond)} (SELECT ${key} FROM ${visible} AND t.id = ${after})`;
    const order = raw(columns.map((column) => `${column} ${direction}`).join(', '));
    const idsOfPage = sql`ARRAY(SELECT t.id FROM ${matching} ${rest} ORDER BY ${order} LIMIT ${first + 1})`;
    const ids = (await forEachParent<string[]>(idsOfPage)) ?? [];
    const rows = await Promise.all(ids.slice(0, first).map((id) => source.find(caller, id)));
    return { rows: rows.filter((row) => row !== null), hasNextPage: ids.length > first };
  }

  return { page, count: async () => (await forEachParent<number>(sql`(SELECT count(*)::int FROM ${matching})`)) ?? 0 };
}

/** Pages a list of small rows that is read whole for other purposes anyway. */
export function listingOf<Row extends { id: string }>(rows: Row[]): Listing<Row> {
  function page({ first, after }: PageRequest): Promise<Page<Row>> {
    const start = rows.findIndex(({ id }) => id === after) + 1;
    const rest = after !== undefined && start === 0 ? [] : rows.slice(start);
    return Promise.resolve({ rows: rest.slice(0, first), hasNextPage: rest.length > first });
  }
  return { page, count: () => Promise.resolve(rows.length) };
}
