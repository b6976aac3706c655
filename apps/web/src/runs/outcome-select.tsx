import { NativeSelect } from '@mantine/core';
import type { Scenario } from '@stackelgrid/model';
import { percent } from '../lib/format.ts';
import { useParam } from '../lib/url-state.ts';

/** The outcome that the page's tables by period show; `null` if the scenario has none. It is kept in the address. */
export function useOutcome({ outcomes = [] }: Scenario): string | null {
  const [chosen] = useParam('outcome');
  return (outcomes.find(({ id }) => id === chosen) ?? outcomes.at(0))?.id ?? null;
}

export function OutcomeSelect({ scenario }: { scenario: Scenario }) {
  const [outcome, [, choose]] = [useOutcome(scenario), useParam('outcome')];
  if (outcome === null) return null;
  return (
    <NativeSelect
      size="xs"
      maw={220}
      aria-label="Outcome"
      data={scenario.outcomes?.map(({ id, probability }) => ({ value: id, label: `${id} (${percent(probability)})` }))}
      value={outcome}
      onChange={({ target }) => choose(target.value)}
    />
  );
}
