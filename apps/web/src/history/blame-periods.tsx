import { Group, Select } from '@mantine/core';
import { graphql } from '../api/graphql.ts';
import { useFixedQuery } from '../api/queries.ts';
import { NO_VALUE } from '../lib/format.ts';
import { useVersion } from '../scenario/versions.ts';
import { periodsText, type ValuePlace } from './diffs.ts';

const ChangedPeriodsQuery = graphql(`
  query ChangedPeriods($id: ID!, $profileId: String!) {
    version(id: $id) {
      diff {
        elements(kind: PROFILE, ids: [$profileId]) {
          fields {
            field
            periodCount
            periods(first: 6) {
              period
              outcome
            }
          }
        }
      }
    }
  }
`);

/** The periods of a profile's series that a version changed. */
export function ChangedPeriods({ versionId, profileId, field }: Record<'versionId' | 'profileId' | 'field', string>) {
  const { data, error } = useFixedQuery(ChangedPeriodsQuery, { id: versionId, profileId });
  const fields = data?.version?.diff?.elements.at(0)?.fields;
  const diff = fields?.find((each) => each.field === field);
  if (!diff) return error ?? NO_VALUE;
  return diff.periodCount ? `changed in ${periodsText(diff.periods ?? [], diff.periodCount)}` : 'set as a whole';
}

const VersionNumber = graphql(`
  query VersionNumber($id: ID!) {
    version(id: $id) {
      number
    }
  }
`);

interface ChooserProps {
  versionId: string;
  place: ValuePlace;
  onChoose(place: ValuePlace): void;
}

/** Picks one value of a profile, or none. */
export function ValueChooser({ versionId, place, onChoose }: ChooserProps) {
  const number = useFixedQuery(VersionNumber, { id: versionId }).data?.version?.number;
  const { periods = [], outcomes = [] } = useVersion(number).version?.scenario ?? {};
  if (periods.length === 0) return null;
  const list = (name: keyof ValuePlace, elements: { id: string }[]) => ({
    size: 'xs',
    searchable: true,
    clearable: true,
    limit: 50,
    data: elements.map(({ id }) => id),
    value: place[name],
    onChange: (id: string | null) => onChoose({ ...place, [name]: id }),
  });
  return (
    <Group grow gap="xs" p="xs">
      <Select aria-label="Period" placeholder="All periods" {...list('period', periods)} />
      {place.period !== null && outcomes.length > 0 && (
        <Select aria-label="Outcome" placeholder="The plain values" {...list('outcome', outcomes)} />
      )}
    </Group>
  );
}
