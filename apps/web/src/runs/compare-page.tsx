'use client';

import { Box, Group, Stack, Text } from '@mantine/core';
import { diffScenarios } from '@stackelgrid/model';
import { useMemo } from 'react';
import { DiffTable } from '../history/diff-table.tsx';
import { count, figure, signed } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { compareResults, type ComparedTable } from '../results/comparison.ts';
import styles from '../results/results.module.css';
import { verdictOf } from '../results/verdict.ts';
import { TextLink } from '../ui/controls.tsx';
import { Pending } from '../ui/fetched.tsx';
import { Empty, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { RunStatus } from './run-brief.tsx';
import { RunChooser } from './run-chooser.tsx';
import { useRun, type SolvedRun } from './use-run.ts';

const MOST_ROWS = 100;

function FiguresPanel({ table: { title, subject, rows, same, ranked, note } }: { table: ComparedTable }) {
  const shown = ranked ? rows.slice(0, MOST_ROWS) : rows;
  const about = [
    shown.length < rows.length && `The ${MOST_ROWS} largest of ${figure(rows.length, 0)} changes.`,
    same > 0 && rows.length > 0 && `${count(same, 'more is', 'more are')} the same in both.`,
    note,
  ];
  return (
    <Panel title={title} about={about.filter(Boolean).join(' ')}>
      {rows.length === 0 ? (
        <Box p={14}>
          <Muted>The same in both runs.</Muted>
        </Box>
      ) : (
        <SimpleTable
          label={title}
          maxHeight={320}
          rows={shown}
          columns={[
            { title: subject, cell: ({ name }) => name },
            { title: 'First', numeric: true, cell: ({ first }) => figure(first) },
            { title: 'Second', numeric: true, cell: ({ second }) => figure(second) },
            { title: 'Change', numeric: true, cell: ({ change }) => <b>{signed(change)}</b> },
          ]}
        />
      )}
    </Panel>
  );
}

function Summary({ title, solved: { run, scenario, result } }: { title: string; solved: SolvedRun }) {
  return (
    <Panel padded>
      <Stack gap={6}>
        <Group gap="xs">
          <RunStatus run={run} />
          <TextLink fz="sm" href={routes.run(run.scenario.id, run.id)}>
            Open the {title} run
          </TextLink>
        </Group>
        <Text fw={500}>{verdictOf(scenario, result).headline}</Text>
      </Stack>
    </Panel>
  );
}

function Differences({ first, second }: { first: SolvedRun; second: SolvedRun }) {
  const tables = compareResults(first, second);
  const inputs = useMemo(() => diffScenarios(first.scenario, second.scenario), [first.scenario, second.scenario]);
  return (
    <>
      <div className={styles.pair}>
        <Summary title="first" solved={first} />
        <Summary title="second" solved={second} />
      </div>
      <Panel title="Inputs that differ">
        {inputs.length > 0 ? (
          <DiffTable diffs={inputs} maxHeight={260} />
        ) : (
          <Box p={14}>
            <Muted>None: both ran on the same network.</Muted>
          </Box>
        )}
      </Panel>
      {tables.length === 0 && (
        <Empty title="No figures in common">A study compares with another study, or through one of its points.</Empty>
      )}
      <div className={styles.pair}>
        {tables.map((table) => (
          <FiguresPanel key={table.title} table={table} />
        ))}
      </div>
    </>
  );
}

function Comparison({ firstId, secondId }: { firstId: string; secondId: string }) {
  const [first, second] = [useRun(firstId), useRun(secondId)];
  if (first.solved && second.solved) return <Differences first={first.solved} second={second.solved} />;
  if ([first, second].some(({ run, hasNoResult }) => run === null || hasNoResult))
    return <Empty title="One of these runs has no result">Choose another above.</Empty>;
  return <Pending error={first.error ?? second.error} />;
}

export function ComparePage() {
  const [[firstId, setFirst], [secondId, setSecond]] = [useParam('first'), useParam('second')];
  return (
    <Page width={1200}>
      <PageHeader title="Compare two runs" />
      <div className={styles.pair}>
        <RunChooser side="First" runId={firstId} onChoose={setFirst} />
        <RunChooser side="Second" runId={secondId} onChoose={setSecond} />
      </div>
      {firstId && secondId ? (
        <Comparison key={`${firstId} ${secondId}`} {...{ firstId, secondId }} />
      ) : (
        <Empty title="Choose two runs">They may be of different kinds, versions and scenarios.</Empty>
      )}
    </Page>
  );
}
