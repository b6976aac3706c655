import { isInService, type Scenario } from '@stackelgrid/model';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { figure } from '../lib/format.ts';
import { Swatch } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';

export function Ownership({ scenario }: { scenario: Scenario }) {
  const colourOf = firmColours(scenario.firms);
  const owned = Map.groupBy(scenario.generators.filter(isInService), ({ firm }) => firm);
  const rows = [...scenario.firms.map(({ id }) => id), ...(owned.has(undefined) ? [undefined] : [])].map((firm) => ({
    firm,
    units: owned.get(firm) ?? [],
  }));
  const capacity = (units: Scenario['generators']) =>
    units.some(({ maxOutput }) => maxOutput === null)
      ? 'no limit'
      : figure(
          units.reduce((sum, { maxOutput }) => sum + (maxOutput ?? 0), 0),
          0,
        );
  return (
    <SimpleTable
      label="Firms after the set-up"
      rows={rows}
      columns={[
        {
          title: 'Firm',
          cell: ({ firm }) => (
            <Swatch colour={colourOf(firm)}>{firm === undefined ? 'No firm' : firmTitle(scenario, firm)}</Swatch>
          ),
        },
        {
          title: 'Units',
          numeric: true,
          cell: ({ units }) => new Set(units.map(({ id, stepOf = id }) => stepOf)).size,
        },
        { title: 'Capacity', unit: 'MW', numeric: true, cell: ({ units }) => capacity(units) },
      ]}
    />
  );
}
