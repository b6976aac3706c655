'use client';

import { Box, Button, TextInput } from '@mantine/core';
import { diffScenarios, emptyScenario, type Scenario } from '@stackelgrid/model';
import { useMemo, useState } from 'react';
import { Diagram } from '../diagram/diagram.tsx';
import { FirmKeys, MarkKeys } from '../diagram/legend.tsx';
import type { ElementRef } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { versionNumber } from '../lib/routes.ts';
import { setParams, useParam, useSelection } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion } from '../scenario/versions.ts';
import { nameAndAddress } from '../team/names.ts';
import { Pending } from '../ui/fetched.tsx';
import { Empty, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { DiffTable } from './diff-table.tsx';
import { fieldTitle, marksOf, valueText, withRemoved } from './diffs.ts';
import styles from './history.module.css';
import { useVersionActions } from './version-actions.tsx';

const NOTHING = emptyScenario('');
/** A first version is all new, and marking that would hide it. */
const PLAIN = {};

function Difference({ before, after }: { before: Scenario; after: Scenario }) {
  const diffs = useMemo(() => diffScenarios(before, after), [before, after]);
  const both = useMemo(() => withRemoved(before, after), [before, after]);
  const overlay = useMemo(
    () => (before === NOTHING ? undefined : { marks: marksOf(diffs), hidesFirms: true }),
    [before, diffs],
  );
  const describe = ({ list, id }: ElementRef) =>
    diffs
      .find((diff) => diff.list === list && diff.elementId === id && diff.type === 'changed')
      ?.fields.map(
        ({ field, before: was, after: is }) =>
          `${fieldTitle(list, field)}: ${valueText(list, field, was)} → ${valueText(list, field, is)}`,
      ) ?? [];
  return (
    <div className={styles.diff}>
      <Panel title={count(diffs.length, 'change')}>
        <DiffTable diffs={diffs} maxHeight={520} onSelect={useSelection().select} />
      </Panel>
      <Panel>
        <Box h="min(600px, 110vw)">
          <Diagram
            scenarioId={useScenario().id}
            scenario={both}
            overlay={overlay ?? PLAIN}
            describe={describe}
            inScrollingPage
            legend={overlay ? <MarkKeys marks={overlay.marks} /> : <FirmKeys scenario={both} />}
          />
        </Box>
      </Panel>
    </div>
  );
}

interface VersionInputProps {
  label: string;
  value: number | undefined;
  onPick(value: string): void;
}

/** Only digits pick a version: `1,2` is not version 12. */
function VersionInput({ label, value, onPick }: VersionInputProps) {
  const [typed, setTyped] = useState<string>();
  return (
    <TextInput
      size="xs"
      w={118}
      aria-label={`${label} version`}
      inputMode="numeric"
      leftSection={label}
      leftSectionWidth={44}
      leftSectionProps={{ style: { fontSize: 12 } }}
      value={typed ?? value ?? ''}
      error={!!typed && !versionNumber(typed.trim())}
      onChange={({ target }) => {
        setTyped(target.value);
        if (versionNumber(target.value.trim())) onPick(target.value.trim());
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

export function DiffPage() {
  const { branch, canEdit } = useScenario();
  const actions = useVersionActions();
  const toNumber = versionNumber(useParam('to')[0]) ?? branch.head.number;
  const to = useVersion(toNumber);
  const parentNumber = to.version?.parents.at(0)?.number;
  const fromNumber = versionNumber(useParam('from')[0]) ?? parentNumber;
  const from = useVersion(fromNumber);
  const isOwnChange = to.version && fromNumber === parentNumber;
  const before = fromNumber === undefined ? NOTHING : from.version?.number === fromNumber && from.version.scenario;
  const after = to.version?.number === toNumber && to.version;
  return (
    <Page width={1400}>
      <PageHeader
        title={isOwnChange && after ? after.message : `From version ${fromNumber ?? '…'} to version ${toNumber}`}
        about={
          after && (
            <>
              Version {after.number} · {nameAndAddress(after.author)}, <Time at={after.createdAt} />
              {!isOwnChange && `: ${after.message}`}
            </>
          )
        }
        actions={
          <>
            <VersionInput label="From" value={fromNumber} onPick={(number) => setParams({ from: number })} />
            <VersionInput
              label="To"
              value={toNumber}
              onPick={(number) => setParams({ to: number, from: fromNumber ? String(fromNumber) : null })}
            />
            {canEdit && after && after.id !== branch.head.id && (
              <Button variant="default" onClick={() => actions.restore(after)}>
                Restore version {after.number}…
              </Button>
            )}
          </>
        }
      />
      {to.version === null || (fromNumber !== undefined && from.version === null) ? (
        <Empty title="There is no such version">Give two numbers from the history.</Empty>
      ) : before && after ? (
        <Difference before={before} after={after.scenario} />
      ) : (
        <Pending error={to.error ?? from.error} />
      )}
      {actions.dialog}
    </Page>
  );
}
