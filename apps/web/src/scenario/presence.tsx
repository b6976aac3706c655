import { Group } from '@mantine/core';
import { useState } from 'react';
import { useEvents } from '../api/events.ts';
import { graphql } from '../api/graphql.ts';
import { PersonFragment, type Person } from '../api/page-queries.ts';
import { useViewer } from '../shell/viewer.tsx';
import { Pill } from '../ui/notice.tsx';
import { Avatar } from '../ui/person.tsx';

const PresenceChanged = graphql(
  `
    subscription PresenceChanged($scenarioId: ID!) {
      presenceChanged(scenarioId: $scenarioId) {
        ...Person
      }
    }
  `,
  [PersonFragment],
);

const MOST_FACES = 4;

export function Presence({ scenarioId }: { scenarioId: string }) {
  const viewer = useViewer();
  const [present, setPresent] = useState<Person[]>([]);
  useEvents(PresenceChanged, { scenarioId }, ({ presenceChanged }) => setPresent(presenceChanged));
  const others = present.filter(({ id }) => id !== viewer.id);
  return (
    <Group gap={2} mx={6} wrap="nowrap" role="group" aria-label="Also here">
      {others.slice(0, MOST_FACES).map((person) => (
        <Avatar key={person.id} person={person} />
      ))}
      {others.length > MOST_FACES && <Pill tone="neutral">+{others.length - MOST_FACES}</Pill>}
    </Group>
  );
}
