import type { ElementDiff, ListName } from '@stackelgrid/model';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { RefusalFragment } from '../api/mutations.ts';
import { useLiveQuery } from '../api/queries.ts';
import { fieldsOf, listOfKind } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { Pending } from '../ui/fetched.tsx';
import { Panel } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { DiffTable } from './diff-table.tsx';

const PreviewMerge = graphql(
  `
    query PreviewMerge($input: PreviewMergeInput!) {
      previewMerge(input: $input) {
        __typename
        ... on Diff {
          elements {
            elementKind
            elementId
            type
            fields {
              field
              before
              after
              periodCount
              periods(first: 168) {
                period
                outcome
                before
                after
              }
            }
          }
        }
        ... on ConflictError {
          conflicts {
            type
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

interface MergeInput {
  scenarioId: string;
  branch: string;
  sourceVersionId: string;
}

type Preview = Extract<ResultOf<typeof PreviewMerge>['previewMerge'], { __typename: 'Diff' }>;

/** The API gives no whole series, and only the first of many values that differ, so those are put in words. */
function shownField(list: ListName | undefined, diff: Preview['elements'][number]['fields'][number]) {
  const { field, periods, periodCount } = diff;
  if (!fieldsOf(list).some(({ name, type }) => name === field && type.startsWith('series'))) return diff;
  if (periodCount === null) return { field, before: 'a series', after: 'a series' };
  if (periodCount !== periods.length || periodCount === 0) {
    return { field, before: 'a series', after: `a series that differs in ${count(periodCount, 'value')}` };
  }
  return {
    field,
    periods: periods.map((each) => ({ ...each, before: each.before ?? undefined, after: each.after ?? undefined })),
  };
}

export function MergePreview({ input }: { input: MergeInput }) {
  const { data, error } = useLiveQuery(PreviewMerge, { input });
  const preview = data?.previewMerge;
  if (!preview) return <Pending error={error} />;
  if (preview.__typename === 'ConflictError') {
    return (
      <Notice tone="caution">
        There will be {count(preview.conflicts.length, 'conflict')}. You settle them in the next step, before anything
        is saved.
      </Notice>
    );
  }
  if (preview.__typename !== 'Diff') return <Notice tone="info">{preview.message}</Notice>;
  const diffs = preview.elements.map(({ elementKind, elementId, type, fields }) => ({
    list: listOfKind(elementKind),
    elementId,
    type: type.toLowerCase(),
    fields: fields.map((field) => shownField(listOfKind(elementKind), field)),
  }));
  return (
    <Panel>
      <DiffTable diffs={diffs as ElementDiff[]} maxHeight={300} />
    </Panel>
  );
}
