import { hasHorizon, horizonOf, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { figure } from '../lib/format.ts';
import { Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';

export function ZonesPanel({ scenario, clearing }: { scenario: Scenario; clearing: ClearedMarket }) {
  const isMean = hasHorizon(scenario);
  const [unit, { hours }] = [isMean ? 'MWh' : 'MW', horizonOf(scenario)];
  return (
    <Panel title="Zones" about="Prices are weighted by what is consumed at each bus.">
      <SimpleTable
        label="Zones"
        maxHeight={300}
        rows={clearing.zones}
        columns={[
          { title: 'Zone', cell: ({ id }) => id },
          { title: isMean ? 'Mean price' : 'Price', unit: '$/MWh', numeric: true, cell: ({ price }) => figure(price) },
          { title: 'Demand', unit, numeric: true, cell: ({ demand }) => figure(hours * demand) },
          { title: 'Output', unit, numeric: true, cell: ({ output }) => figure(hours * output) },
        ]}
      />
    </Panel>
  );
}
