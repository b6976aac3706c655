import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { VersionBriefFragment } from '../api/page-queries.ts';
import { useFixedQuery } from '../api/queries.ts';
import { elementInput, type ElementRef } from '../lib/elements.ts';
import { shortened } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { TextLink } from '../ui/controls.tsx';
import { Pending } from '../ui/fetched.tsx';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { Time } from '../ui/time.tsx';
import { ChangedPeriods, ValueChooser } from './blame-periods.tsx';
import { fieldTitle, valueText, type ValuePlace } from './diffs.ts';

const BlameQuery = graphql(
  `
    query Blame($id: ID!, $element: ElementInput, $period: String, $outcome: String) {
      version(id: $id) {
        blame(element: $element, period: $period, outcome: $outcome) {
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

interface Props {
  versionId: string;
  element: ElementRef | null;
}

/** Who last changed each field of an element, or of the settings. With `period`, one value of a profile. */
function BlameTable({ versionId, element, period = null, outcome = null }: Props & Partial<ValuePlace>) {
  const { id, branchParams } = useScenario();
  const asked = { id: versionId, element: element && elementInput(element), period, outcome };
  const { data, error } = useFixedQuery(BlameQuery, asked);
  if (!data?.version) return <Pending error={error} />;
  const isSeries = (field: string) => element?.list === 'profiles' && field !== 'id';
  return (
    <SimpleTable
      label="Last changes"
      maxHeight="none"
      rows={data.version.blame.toSorted((a, b) => b.version.number - a.version.number)}
      columns={[
        { title: 'Field', cell: ({ field }) => fieldTitle(element?.list, field) },
        {
          title: 'Value',
          cell: ({ field, value, version }) => (
            <Wrapped>
              {element && isSeries(field) && period === null ? (
                <ChangedPeriods versionId={version.id} profileId={element.id} field={field} />
              ) : (
                shortened(valueText(element?.list, field, value), 80)
              )}
            </Wrapped>
          ),
        },
        {
          title: 'Set by',
          cell: ({ version }) => (
            <>
              {nameAndAddress(version.author)}, <Time at={version.createdAt} />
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

export function Blame(props: Props) {
  const [place, setPlace] = useState<ValuePlace>({ period: null, outcome: null });
  if (props.element?.list !== 'profiles') return <BlameTable {...props} />;
  return (
    <>
      <ValueChooser versionId={props.versionId} place={place} onChoose={setPlace} />
      <BlameTable key={JSON.stringify([props, place])} {...props} {...(place.period !== null && place)} />
    </>
  );
}
