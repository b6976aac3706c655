import { Button, Group, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { accepted } from '../api/mutations.ts';
import { listOfKind } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { Muted } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { fieldTitle, placeTitle, valueText } from './diffs.ts';

export const ConflictsFragment = graphql(`
  fragment Conflicts on ConflictError {
    headVersionId
    conflicts {
      type
      elementKind
      elementId
      field
      base
      ours
      theirs
      message
    }
  }
`);
type Clash = ResultOf<typeof ConflictsFragment>;
type Conflict = Clash['conflicts'][number];
type Side = 'OURS' | 'THEIRS';
type Resolution = Pick<Conflict, 'elementKind' | 'elementId' | 'field'> & { take: Side };

const placeOf = ({ elementKind, elementId, field }: Omit<Resolution, 'take'>) =>
  JSON.stringify([elementKind, elementId, field]);
const isClash = (result: { __typename: string }): result is Clash & { __typename: string } =>
  result.__typename === 'ConflictError';

/** The conflicts of a commit or merge, and the choices made. Settling some may bring further ones to light. */
export function useConflicts() {
  const [clash, setClash] = useState<Clash | null>(null);
  const [choices, setChoices] = useState<ReadonlyMap<string, Resolution>>(new Map());
  const [settled, setSettled] = useState<Resolution[]>([]);
  const list = clash?.conflicts ?? [];
  return {
    list,
    open: list.filter((conflict) => !choices.has(placeOf(conflict))).length,
    sideOf: (conflict: Conflict) => choices.get(placeOf(conflict))?.take,
    choose(conflicts: Conflict[], take: Side) {
      const chosen = conflicts.map(({ elementKind, elementId, field }) => ({ elementKind, elementId, field, take }));
      setChoices(new Map([...choices, ...chosen.map((choice) => [placeOf(choice), choice] as const)]));
    },
    /** Makes the request with the choices so far. Gives `null` if conflicts remain, and throws any other refusal. */
    async attempt<Result extends { __typename: string }>(
      request: (resolved: { resolutions?: Resolution[]; expectedHeadId?: string }) => Promise<Result>,
    ) {
      const resolutions = [...settled, ...choices.values()];
      const result = await request(clash ? { resolutions, expectedHeadId: clash.headVersionId } : {});
      if (!isClash(result)) return accepted(result);
      // A choice holds only against the head that it was made on.
      setSettled(result.headVersionId === clash?.headVersionId ? resolutions : []);
      setChoices(new Map());
      setClash(result);
      return null;
    },
  };
}

function sideText({ type, elementKind, field }: Conflict, value: unknown): string {
  const list = listOfKind(elementKind);
  if (type === 'FIELD') return valueText(list, field ?? '', value);
  if (value == null) return 'Not there';
  const fields = Object.entries(value).filter(([name]) => name !== 'id');
  return (
    fields.map(([name, each]) => `${fieldTitle(list, name)}: ${valueText(list, name, each)}`).join('\n') || 'Present'
  );
}

const MOST_SHOWN = 100;

export function ConflictTable({
  conflicts,
  ours,
  theirs,
}: {
  conflicts: ReturnType<typeof useConflicts>;
  ours: string;
  theirs: string;
}) {
  const { list, sideOf, choose } = conflicts;
  const sides = [
    { side: 'OURS', title: ours, key: 'ours' },
    { side: 'THEIRS', title: theirs, key: 'theirs' },
  ] as const;
  const chooseAll = list.length > 1 && (
    <Group gap={6}>
      {sides.map(({ side, title }) => (
        <Button key={side} variant="default" onClick={() => choose(list, side)}>
          All: {title}
        </Button>
      ))}
    </Group>
  );
  return (
    <>
      <Notice tone="caution" action={chooseAll}>
        {count(list.length, 'conflict')}. Choose what to keep; everything else merges by itself.
      </Notice>
      {list.slice(0, MOST_SHOWN).map((conflict) => {
        const listName = listOfKind(conflict.elementKind);
        const field = conflict.field ? `, ${fieldTitle(listName, conflict.field).toLowerCase()}` : '';
        return (
          <Radio.Group
            key={placeOf(conflict)}
            label={placeTitle(listName, conflict.elementId) + field}
            description={
              conflict.type === 'FIELD'
                ? `Before either change: ${sideText(conflict, conflict.base)}`
                : conflict.message
            }
            value={sideOf(conflict) ?? null}
            onChange={(side) => choose([conflict], side as Side)}
          >
            <SimpleGrid cols={2} spacing="xs" mt={6}>
              {sides.map(({ side, title, key }) => (
                <Radio.Card
                  key={side}
                  value={side}
                  p="xs"
                  bg={sideOf(conflict) === side ? 'var(--accent-tint)' : undefined}
                >
                  <Group gap="xs" align="flex-start" wrap="nowrap" h="100%">
                    <Radio.Indicator size="xs" mt={2} />
                    <Stack gap={0} miw={0}>
                      <Muted>{title}</Muted>
                      <Text size="sm" fw={500} style={{ whiteSpace: 'pre-line' }}>
                        {sideText(conflict, conflict[key])}
                      </Text>
                    </Stack>
                  </Group>
                </Radio.Card>
              ))}
            </SimpleGrid>
          </Radio.Group>
        );
      })}
      {list.length > MOST_SHOWN && (
        <Muted>
          Only the first {MOST_SHOWN} are shown. Choose a side for all, then change those that should differ.
        </Muted>
      )}
    </>
  );
}
