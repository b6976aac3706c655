import { NativeSelect } from '@mantine/core';
import {
  STUDY_PARAMETER_INFO,
  type Scenario,
  type StudyResult,
  type StudyRow,
  type StudyTotals,
} from '@stackelgrid/model';
import { useMemo } from 'react';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { SERIES } from '../lib/colours.ts';
import { figure } from '../lib/format.ts';
import { useParam } from '../lib/url-state.ts';
import { TextLink } from '../ui/controls.tsx';
import { KeyFigures, type KeyFigure } from '../ui/figures.tsx';
import { Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { MethodsTable, methodTitle } from './methods-table.tsx';
import { StatusPill } from './status-pill.tsx';
import { measuresOf, type Measure } from './study-measures.ts';

function axisTitle({ parameter, elementId }: StudyResult): string {
  const { title, unit } = STUDY_PARAMETER_INFO[parameter];
  return parameter === 'loadProfile'
    ? 'Hour'
    : `${title}${elementId ? ` at ${elementId}` : ''}${unit ? ` (${unit})` : ''}`;
}

function studyChart(study: StudyResult, { name, title, unit }: Measure): LineChartSpec {
  const hourly = study.parameter === 'loadProfile';
  const rows = study.rows
    .map((row) => ({ ...row, x: hourly ? row.index + 1 : (row.value ?? 0) }))
    .sort((a, b) => a.x - b.x);
  const unproven = rows.filter(
    ({ status, reason }) => reason === null && status !== 'optimal' && status !== 'equilibrium',
  );
  const bounded = name === 'profit' && unproven.some(({ bound }) => bound !== null);
  const bound = {
    label: 'Upper bound',
    colour: SERIES[5],
    dashed: true,
    points: rows.map(({ x, bound: y }) => ({ x, y })),
  };
  return {
    x: axisTitle(study),
    y: `${title} (${unit})`,
    wholeX: hourly,
    dots: true,
    series: [
      { label: title, colour: SERIES[0], points: rows.map((row) => ({ x: row.x, y: row[name] })) },
      ...(bounded ? [bound] : []),
    ],
    marked: unproven.map((row) => ({ label: 'Not proven', x: row.x, y: row[name] })),
  };
}

function CurvePanel({ study, measures }: { study: StudyResult; measures: Measure[] }) {
  const [chosen, choose] = useParam('measure');
  const measure = measures.find(({ name }) => name === chosen) ?? measures[0];
  const spec = useMemo(() => studyChart(study, measure), [study, measure]);
  const options = measures.map(({ name, title }) => ({ value: name, label: title }));
  return (
    <Panel
      padded
      title="Curve"
      about={spec.marked?.length ? 'Ringed points are not proven.' : STUDY_PARAMETER_INFO[study.parameter].description}
      actions={
        <NativeSelect
          size="xs"
          aria-label="Figure to draw"
          data={options}
          value={measure.name}
          onChange={({ target }) => choose(target.value)}
        />
      }
    >
      <LineChart label={`${measure.title} over the study`} spec={spec} height={300} />
    </Panel>
  );
}

function totalFigures({ demand, cost, consumerPayment, profit, welfareLoss }: StudyTotals): KeyFigure[] {
  const sums = {
    'Total profit': profit,
    'Consumers pay': consumerPayment,
    'Production cost': cost,
    'Welfare lost': welfareLoss,
  };
  return [
    { title: 'Energy served', value: figure(demand), unit: 'MWh' },
    ...Object.entries(sums).flatMap(([title, sum]) => (sum === null ? [] : { title, value: figure(sum), unit: '$' })),
  ];
}

interface Props {
  scenario: Scenario;
  study: StudyResult;
  /** The address of a point's own result. */
  pointLink(index: number): string | undefined;
}

export function StudyView({ scenario, study, pointLink }: Props) {
  const measures = useMemo(() => measuresOf(scenario, study), [scenario, study]);
  const { rows, runKind, parameter } = study;
  return (
    <>
      {study.totals && <KeyFigures figures={totalFigures(study.totals)} />}
      {parameter === 'method' && (
        <Panel title="Methods side by side">
          <MethodsTable scenario={scenario} rows={rows} />
        </Panel>
      )}
      {measures.length > 0 && rows.length > 1 && rows[0].value !== null && (
        <CurvePanel study={study} measures={measures} />
      )}
      <Panel
        title="Points"
        about="Open a point for its whole result. Prices are those at buses that power passes through."
      >
        <SimpleTable
          label="Points of the study"
          maxHeight={560}
          rows={rows}
          columns={[
            {
              title: axisTitle(study),
              cell({ index, label }) {
                const href = pointLink(index);
                const title = parameter === 'method' ? methodTitle(label) : label;
                return href ? <TextLink href={href}>{title}</TextLink> : title;
              },
            },
            { title: 'Status', cell: ({ status }) => <StatusPill status={status} kind={runKind} /> },
            ...measures.map(({ name, title, unit }) => ({
              title,
              unit,
              numeric: true,
              cell: (row: StudyRow) => figure(row[name]),
            })),
            ...(rows.some(({ reason }) => reason) ? [{ title: 'Reason', cell: ({ reason }: StudyRow) => reason }] : []),
          ]}
        />
      </Panel>
    </>
  );
}
