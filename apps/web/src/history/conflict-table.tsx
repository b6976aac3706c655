import { Button, Group, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { listOfKind } from '../lib/elements.ts';
import { capitalised, count, figure } from '../lib/format.ts';
import { Muted } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { fieldTitle, periodTitle, placeTitle, valueText } from './diffs.ts';
import { placeOf, type Conflict, type Conflicts, type Side } from './use-conflicts.ts';

const MOST_VALUES_SHOWN = 4;

function sideText(conflict: Conflict, side: 'base' | 'ours' | 'theirs'): string {
  const { type, elementKind, field, periods, periodCount, [side]: value } = conflict;
  const list = listOfKind(elementKind);
  if (periods.length > 0) {
    const shown = periods.slice(0, MOST_VALUES_SHOWN);
    const values = shown.map((each) => `${periodTitle(each)}: ${valueText(list, '', each[side])}`);
    return `${values.join('; ')}; and ${figure((periodCount ?? 0) - shown.length, 0)} more`;
  }
  if (type === 'FIELD') return valueText(list, conflict.period === undefined ? (field ?? '') : '', value);
  if (value == null) return 'Not there';
  const fields = Object.entries(value).filter(([name]) => name !== 'id');
  return (
    fields.map(([name, each]) => `${fieldTitle(list, name)}: ${valueText(list, name, each)}`).join('\n') || 'Present'
  );
}

function titleOf({ elementKind, elementId, field, period, outcome = null }: Conflict): string {
  const list = listOfKind(elementKind);
  const place = list && elementId === null ? capitalised(list) : placeTitle(list, elementId);
  if (period !== undefined) return `${place}, in ${periodTitle({ period, outcome })}`;
  return field ? `${place}, ${fieldTitle(list, field).toLowerCase()}` : place;
}

const MOST_SHOWN = 100;

export function ConflictTable({ conflicts, ours, theirs }: { conflicts: Conflicts; ours: string; theirs: string }) {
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
        return (
          <Radio.Group
            key={placeOf(conflict)}
            label={titleOf(conflict)}
            description={
              conflict.type === 'FIELD' ? `Before either change: ${sideText(conflict, 'base')}` : conflict.message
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
                        {sideText(conflict, key)}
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
