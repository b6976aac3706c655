import { NativeSelect } from '@mantine/core';
import { horizonOf, type Scenario } from '@stackelgrid/model';
import { useParam } from '../lib/url-state.ts';
import { Pager } from './pager.tsx';

const PERIODS_A_PAGE = 24;

/** The page of periods that holds the one in the address. All tables by period turn together. */
export function usePeriodPage(scenario: Scenario) {
  const { periods } = horizonOf(scenario);
  const [linked, link] = useParam('period');
  const index = Math.max(
    0,
    periods.findIndex(({ id }) => id === linked),
  );
  const offset = index - (index % PERIODS_A_PAGE);
  const starts = periods.flatMap(({ id }, at) =>
    at % PERIODS_A_PAGE === 0 ? { value: String(at), label: `From ${id}` } : [],
  );
  const move = (to: number) => link(periods[to].id);
  const pager = (
    <Pager of="periods" offset={offset} size={PERIODS_A_PAGE} total={periods.length} onMove={move}>
      <NativeSelect
        size="xs"
        maw={220}
        aria-label="First period shown"
        data={starts}
        value={offset}
        onChange={({ target }) => move(Number(target.value))}
      />
    </Pager>
  );
  return { periods: { offset, first: PERIODS_A_PAGE }, pager };
}
