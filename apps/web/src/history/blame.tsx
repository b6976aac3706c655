import { graphql } from '../api/graphql.ts';
import { VersionBriefFragment } from '../api/page-queries.ts';
import { useFixedQuery } from '../api/queries.ts';
import { elementInput, type ElementRef } from '../lib/elements.ts';
import { shortened } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Pending } from '../ui/fetched.tsx';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { Time } from '../ui/time.tsx';
import { fieldTitle, valueText } from './diffs.ts';

const BlameQuery = graphql(
  `
    query Blame($id: ID!, $element: ElementInput) {
      version(id: $id) {
        blame(element: $element) {
          field
          value
          version {
            ...VersionBrief
          }
        }
      }
    }
  `,
  [VersionBriefFragment],
);

/** Who last changed each field of an element, or of the settings. */
export function Blame({ versionId, element }: { versionId: string; element: ElementRef | null }) {
  const { id, branchParams } = useScenario();
  const { data, error } = useFixedQuery(BlameQuery, { id: versionId, element: element && elementInput(element) });
  if (!data?.version) return <Pending error={error} />;
  return (
    <SimpleTable
      label="Last changes"
      maxHeight="none"
      rows={data.version.blame.toSorted((a, b) => b.version.number - a.version.number)}
      columns={[
        { title: 'Field', cell: ({ field }) => fieldTitle(element?.list, field) },
        {
          title: 'Value',
          cell: ({ field, value }) => <Wrapped>{shortened(valueText(element?.list, field, value), 80)}</Wrapped>,
        },
        {
          title: 'Set by',
          cell: ({ version }) => (
            <>
              {version.author.name}, <Time at={version.createdAt} />
            </>
          ),
        },
        {
          title: 'In version',
          cell: ({ version: { number, message } }) => (
            <TextLink href={routes.scenario(id, 'diff', { ...branchParams, to: number })}>
              <Wrapped>
                {number}: {message}
              </Wrapped>
            </TextLink>
          ),
        },
      ]}
    />
  );
}
