import { LEADER_METHODS, type Scenario, type StudyRow } from '@stackelgrid/model';
import type { ReactNode } from 'react';
import { duration, figure, NO_VALUE } from '../lib/format.ts';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { bidFormat } from './bid-format.ts';
import { StatusPill } from './status-pill.tsx';
import { METHOD_TITLES } from './titles.ts';

const PAPER_SOLVERS: Record<string, string | undefined> = {
  sqp: 'SNOPT',
  'interior-point': 'LOQO',
  'augmented-lagrangian': 'LANCELOT',
};

export function methodTitle(label: string): string {
  const method = LEADER_METHODS.find((name) => name === label);
  const title = method ? METHOD_TITLES[method] : label;
  return PAPER_SOLVERS[label] ? `${title} (as ${PAPER_SOLVERS[label]})` : title;
}

/** The rows of a study of `method`, turned so that each method is a column. */
export function MethodsTable({ scenario, rows: methods }: { scenario: Scenario; rows: readonly StudyRow[] }) {
  const showBid = bidFormat(scenario);
  const units = methods.find(({ bids }) => bids.length > 0)?.bids ?? [];
  const lines: { title: string; cell(row: StudyRow): ReactNode }[] = [
    { title: 'Status', cell: ({ status }) => <StatusPill status={status} kind="leader" /> },
    { title: 'Profit ($/h)', cell: ({ profit }) => <b>{figure(profit)}</b> },
    ...units.map(({ generatorId }, index) => ({
      title: `Bid at ${generatorId} ($/MWh)`,
      cell: ({ bids }: StudyRow) => (bids[index] ? showBid(bids[index].bid) : NO_VALUE),
    })),
    { title: 'Demand served (MW)', cell: ({ demand }) => figure(demand) },
    { title: 'Mean price paid ($/MWh)', cell: ({ meanPrice }) => figure(meanPrice) },
    { title: 'Time', cell: ({ seconds }) => duration(seconds) },
  ];
  return (
    <SimpleTable
      label="Methods"
      rows={lines}
      columns={[
        { title: 'Method', cell: ({ title }) => <Wrapped widest={12}>{title}</Wrapped> },
        ...methods.map((method) => ({
          title: methodTitle(method.label),
          numeric: true,
          cell: ({ cell }: (typeof lines)[number]) => cell(method),
        })),
      ]}
    />
  );
}
