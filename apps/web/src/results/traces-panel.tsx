import { List } from '@mantine/core';
import { distinctTraces, type PriceTrace } from '@stackelgrid/model';
import { Panel } from '../ui/layout.tsx';

const TRACES_SHOWN = 3;

export function TracesPanel({ traces }: { traces: readonly PriceTrace[] }) {
  const shown = distinctTraces(traces).slice(0, TRACES_SHOWN);
  const about = traces.length > shown.length && 'Those furthest outside. The download has more.';
  return (
    <Panel padded title="Prices outside all bids" about={about}>
      <List size="sm" spacing={6}>
        {shown.map(({ explanation }, index) => (
          <List.Item key={index}>{explanation}</List.Item>
        ))}
      </List>
    </Panel>
  );
}
