import { printSchema } from 'graphql';
import '../accounts/schema.ts';
import '../annotations/inbox.ts';
import '../annotations/mutations.ts';
import '../annotations/schema.ts';
import '../audit/changes.ts';
import '../audit/schema.ts';
import '../files/downloads.ts';
import '../files/revisions.ts';
import '../files/uploads.ts';
import '../results/timelines.ts';
import '../runs/comparison.ts';
import '../runs/mutations.ts';
import '../runs/schema.ts';
import '../scenarios/mutations.ts';
import '../scenarios/schema.ts';
import '../teams/mutations.ts';
import '../teams/schema.ts';
import '../versions/diff.ts';
import '../versions/market-setup.ts';
import '../versions/mutations.ts';
import '../versions/saved.ts';
import '../versions/schema.ts';
import { builder } from './builder.ts';
import { guardResolvers } from './guard.ts';

export const schema = guardResolvers(builder.toSchema());

export function printSdl(): string {
  return `${printSchema(schema)}\n`;
}
