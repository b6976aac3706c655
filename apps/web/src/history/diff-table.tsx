import { Anchor, Box, Button, Center } from '@mantine/core';
import type { ElementDiff, FieldDiff } from '@stackelgrid/model';
import { useState, type ReactNode } from 'react';
import { MARK_COLOURS } from '../lib/colours.ts';
import type { ElementRef } from '../lib/elements.ts';
import { capitalised, count, figure, inputText } from '../lib/format.ts';
import { Empty, Muted, Swatch } from '../ui/layout.tsx';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { fieldTitle, isMove, periodTitle, placeTitle, valueText } from './diffs.ts';

const ROWS_AT_A_TIME = 200;
const PERIODS_AT_FIRST = 5;

interface Props {
  diffs: readonly ElementDiff[];
  maxHeight?: number;
  onSelect?(element: ElementRef): void;
}

/** A changed field, or one changed value of a profile. */
interface Row extends ElementDiff {
  first: boolean;
  title: ReactNode;
  before?: string;
  after?: string;
}

const valueOrNone = (value: number | undefined) => (value === undefined ? 'not set' : inputText(value));

/** One row for each changed field. Buses that only moved are counted, so that they do not bury the rest. */
export function DiffTable({ diffs, maxHeight, onSelect }: Props) {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const [opened, setOpened] = useState<FieldDiff[]>([]);
  const moves = diffs.filter(isMove).length;
  function fieldRows({ list }: ElementDiff, diff: FieldDiff): Pick<Row, 'title' | 'before' | 'after'>[] {
    const { field, before, after, periods } = diff;
    if (!periods?.length)
      return [
        {
          title: fieldTitle(list, field),
          before: valueText(list, field, before),
          after: valueText(list, field, after),
        },
      ];
    const listed =
      opened.includes(diff) || periods.length <= PERIODS_AT_FIRST + 1 ? periods : periods.slice(0, PERIODS_AT_FIRST);
    const rest = (
      <Anchor component="button" inherit onClick={() => setOpened([...opened, diff])}>
        {figure(periods.length - listed.length, 0)} more, up to {periodTitle(periods[periods.length - 1])}
      </Anchor>
    );
    return [
      ...listed.map((each) => ({
        title: `Value in ${periodTitle(each)}`,
        before: valueOrNone(each.before),
        after: valueOrNone(each.after),
      })),
      ...(listed === periods ? [] : [{ title: rest }]),
    ];
  }
  const rows = diffs
    .filter((diff) => !isMove(diff))
    .flatMap((diff): Row[] => {
      const fields = diff.fields.length > 1 ? diff.fields.filter(({ field }) => field !== 'id') : diff.fields;
      return fields
        .flatMap((field) => fieldRows(diff, field))
        .map((row, index) => ({ ...diff, ...row, first: index === 0 }));
    });
  function name({ list, elementId: id }: ElementDiff): ReactNode {
    if (!onSelect || !list || id === undefined) return placeTitle(list, id);
    return (
      <Anchor component="button" inherit ta="left" onClick={() => onSelect({ list, id })}>
        {placeTitle(list, id)}
      </Anchor>
    );
  }
  if (diffs.length === 0) return <Empty title="No differences">Every element has the same values on both sides.</Empty>;
  return (
    <>
      {rows.length > 0 && (
        <SimpleTable
          label="Changes"
          maxHeight={maxHeight}
          rows={rows.slice(0, shown)}
          columns={[
            { title: 'Element', cell: (row) => row.first && name(row) },
            {
              title: 'Change',
              cell: ({ type, first }) => first && <Swatch colour={MARK_COLOURS[type]}>{capitalised(type)}</Swatch>,
            },
            { title: 'Field', cell: ({ title }) => title },
            { title: 'Before', cell: ({ before, type }) => type !== 'added' && <Wrapped>{before}</Wrapped> },
            {
              title: 'After',
              cell: ({ after, type }) =>
                type !== 'removed' && (
                  <Wrapped>
                    <b>{after}</b>
                  </Wrapped>
                ),
            },
          ]}
        />
      )}
      {rows.length > shown && (
        <Center p="xs">
          <Button variant="default" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more ({figure(rows.length - shown, 0)} left)
          </Button>
        </Center>
      )}
      {moves > 0 && (
        <Box px="sm" py={8}>
          <Muted>New places on the diagram for {count(moves, 'bus', 'buses')}.</Muted>
        </Box>
      )}
    </>
  );
}
