import { Anchor, Box, Button, Center } from '@mantine/core';
import type { ElementDiff } from '@stackelgrid/model';
import { useState, type ReactNode } from 'react';
import { MARK_COLOURS } from '../lib/colours.ts';
import type { ElementRef } from '../lib/elements.ts';
import { capitalised, count, figure } from '../lib/format.ts';
import { Empty, Muted, Swatch } from '../ui/layout.tsx';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { fieldTitle, isMove, placeTitle, valueText } from './diffs.ts';

const ROWS_AT_A_TIME = 200;

interface Props {
  diffs: readonly ElementDiff[];
  maxHeight?: number;
  onSelect?(element: ElementRef): void;
}

/** One row for each changed field. Buses that only moved are counted, so that they do not bury the rest. */
export function DiffTable({ diffs, maxHeight, onSelect }: Props) {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const moves = diffs.filter(isMove).length;
  const rows = diffs
    .filter((diff) => !isMove(diff))
    .flatMap((diff) => {
      const fields = diff.fields.length > 1 ? diff.fields.filter(({ field }) => field !== 'id') : diff.fields;
      return fields.map((field, index) => ({ ...diff, ...field, first: index === 0 }));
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
            { title: 'Field', cell: ({ list, field }) => fieldTitle(list, field) },
            {
              title: 'Before',
              cell: ({ list, field, before, type }) =>
                type !== 'added' && <Wrapped>{valueText(list, field, before)}</Wrapped>,
            },
            {
              title: 'After',
              cell: ({ list, field, after, type }) =>
                type !== 'removed' && (
                  <Wrapped>
                    <b>{valueText(list, field, after)}</b>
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
