import { Group, NativeSelect, TextInput } from '@mantine/core';
import { ELEMENT_NOUNS, LISTS } from '@stackelgrid/model';
import { useSearchParams } from 'next/navigation';
import { graphql } from '../api/graphql.ts';
import { PersonFragment } from '../api/page-queries.ts';
import { useLiveQuery } from '../api/queries.ts';
import { kindOf } from '../lib/elements.ts';
import { capitalised } from '../lib/format.ts';
import { setParams, useTypedParam } from '../lib/url-state.ts';
import { nameAndAddress } from '../team/names.ts';
import { useTeam } from '../team/team.ts';

export type AuditFilter = ReturnType<typeof graphql.scalar<'AuditFilter'>>;

const FormerMembers = graphql(
  `
    query FormerMembers($id: ID!) {
      team(id: $id) {
        formerMembers {
          ...Person
        }
      }
    }
  `,
  [PersonFragment],
);

const TOPICS: Record<string, NonNullable<AuditFilter['actions']>> = {
  versions: ['VERSION_COMMITTED', 'VERSION_MERGED', 'VERSION_RESTORED'],
  scenarios: ['SCENARIO_CREATED', 'SCENARIO_ARCHIVED', 'SCENARIO_UNARCHIVED'],
  'branches and tags': ['BRANCH_CREATED', 'BRANCH_DELETED', 'TAG_CREATED', 'TAG_DELETED'],
  runs: ['RUN_STARTED', 'RUN_FINISHED', 'RUN_FAILED', 'RUN_CANCELLED', 'RUN_STOPPED'],
  notes: ['ANNOTATION_CREATED', 'ANNOTATION_EDITED', 'ANNOTATION_RESOLVED', 'ANNOTATION_REOPENED'],
  'team and members': [
    'TEAM_CREATED',
    'TEAM_RENAMED',
    'MEMBER_ADDED',
    'MEMBER_ROLE_CHANGED',
    'MEMBER_REMOVED',
    'PROFILE_CHANGED',
    'INVITATION_CREATED',
    'INVITATION_REVOKED',
  ],
  'tokens and passwords': ['TOKEN_CREATED', 'TOKEN_REVOKED', 'PASSWORD_CHANGED'],
};

/** A moment of a day in the reader's own time zone. A year that is still being typed is none. */
function moment(day: string | null, time: string): string | undefined {
  const date = new Date(`${day}T${time}`);
  return date.getFullYear() > 1000 && date.getFullYear() < 9999 ? date.toISOString() : undefined;
}

/** The filter that the address holds. */
export function useAuditFilter(): AuditFilter {
  const params = useSearchParams();
  const [list, id] = [LISTS.find((name) => name === params.get('list')), params.get('id')?.trim()];
  return {
    actorId: params.get('person'),
    actions: Object.entries(TOPICS).find(([topic]) => topic === params.get('topic'))?.[1],
    since: moment(params.get('since'), '00:00:00'),
    until: moment(params.get('until'), '23:59:59.999'),
    elementKind: list && kindOf(list),
    elementId: id || undefined,
  };
}

export function AuditFilters() {
  const { id: teamId, members } = useTeam();
  const former = useLiveQuery(FormerMembers, { id: teamId }).data?.team?.formerMembers ?? [];
  const params = useSearchParams();
  const [[id, setId], [since, setSince], [until, setUntil]] = [
    useTypedParam('id'),
    useTypedParam('since'),
    useTypedParam('until'),
  ];
  const choice = (name: string, label: string, options: { value: string; label: string }[]) => (
    <NativeSelect
      size="xs"
      flex="1 1 130px"
      label={label}
      data={[{ value: '', label: 'Any' }, ...options]}
      value={params.get(name) ?? ''}
      onChange={({ target }) => setParams({ [name]: target.value })}
    />
  );
  return (
    <Group gap="xs" align="flex-end">
      {choice('person', 'Person', [
        ...members.map(({ user }) => ({ value: user.id, label: nameAndAddress(user) })),
        ...former.map((user) => ({ value: user.id, label: `${nameAndAddress(user)}, former member` })),
      ])}
      {choice(
        'topic',
        'Action',
        Object.keys(TOPICS).map((value) => ({ value, label: capitalised(value) })),
      )}
      {choice(
        'list',
        'Element',
        LISTS.map((value) => ({ value, label: capitalised(ELEMENT_NOUNS[value]) })),
      )}
      <TextInput size="xs" flex="1 1 90px" label="Its id" value={id} onChange={({ target }) => setId(target.value)} />
      <TextInput
        size="xs"
        flex="1 1 130px"
        type="date"
        label="From"
        value={since}
        onChange={({ target }) => setSince(target.value)}
      />
      <TextInput
        size="xs"
        flex="1 1 130px"
        type="date"
        label="To"
        value={until}
        onChange={({ target }) => setUntil(target.value)}
      />
    </Group>
  );
}
