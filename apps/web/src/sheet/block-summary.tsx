import { Button } from '@mantine/core';
import type { ListName } from '@stackelgrid/model';
import { elementsTitle } from '../lib/elements.ts';
import { count, figure, withUnit } from '../lib/format.ts';
import type { Block } from './block.ts';
import styles from './sheet.module.css';

/** Sum, mean and range of one column's numbers. Several columns may have different units, and do not add up. */
function statistics({ rows, columns }: Block): string[] {
  const [{ name, unit }] = columns;
  const values = Float64Array.from(
    rows.flatMap(({ [name]: value }) => (typeof value === 'number' ? value : [])),
  ).sort();
  if (columns.length > 1 || values.length < 2) return [];
  const sum = values.reduce((total, value) => total + value);
  const [lowest, highest] = [values[0], values[values.length - 1]];
  const decimals = Math.max(-lowest, highest) < 1 ? 4 : undefined;
  return [
    ...(values.length < rows.length ? [`${figure(values.length, 0)} with a number`] : []),
    `Sum ${withUnit(figure(sum, decimals), unit)}`,
    `Mean ${figure(sum / values.length, decimals)}`,
    `From ${figure(lowest, decimals)} to ${figure(highest, decimals)}`,
  ];
}

/** Under a table, as in a spreadsheet: what the selected cells come to. */
export function BlockSummary({ list, block, onRemove }: { list: ListName; block: Block; onRemove?(): void }) {
  return (
    <div className={styles.summary}>
      <span role="status">{[count(block.rows.length, 'row'), ...statistics(block)].join(' · ')}</span>
      {onRemove && (
        <Button variant="default" size="compact-xs" fz="xs" onClick={onRemove}>
          Remove {elementsTitle(list, block.ids)}
        </Button>
      )}
    </div>
  );
}
