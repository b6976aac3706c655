'use client';

import { Button, Text, VisuallyHidden } from '@mantine/core';
import { useState } from 'react';
import { useDraftStore, useWorkingCopy, type WorkingCopy } from '../draft/use-draft.ts';
import { routes } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, versionNumber, type LoadedVersion } from '../scenario/versions.ts';
import { TextLink } from '../ui/controls.tsx';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { Empty, usePageTitle } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { Time } from '../ui/time.tsx';
import { DraftControls } from './draft-controls.tsx';
import { Inspector } from './inspector.tsx';
import { NetworkDiagram } from './network-diagram.tsx';
import { NetworkTables } from './network-tables.tsx';
import styles from './network.module.css';
import { BranchMenu, DownloadMenu, ScenarioMenu } from './scenario-menus.tsx';

function Notices({ copy: { base, scenario, edit, diffs }, pinned }: { copy: WorkingCopy; pinned: boolean }) {
  const { id, branch, branchParams } = useScenario();
  const { kept } = useDraftStore();
  const { head } = branch;
  return (
    <div className={styles.notices}>
      {pinned && (
        <Notice
          tone="info"
          action={<TextLink href={routes.network(id, branchParams)}>Go to the latest on {branch.name}</TextLink>}
        >
          This is version {base.number}, as it was saved.
        </Notice>
      )}
      {diffs.length > 0 && head.number > base.number && (
        <Notice
          tone="info"
          action={
            <TextLink href={routes.scenario(id, 'diff', { ...branchParams, from: base.number, to: head.number })}>
              See what changed
            </TextLink>
          }
        >
          {head.author.name} saved version {head.number}: “{head.message}”. Your draft is kept, and is merged with it
          when you save.
        </Notice>
      )}
      {edit && !kept && (
        <Notice tone="caution">This browser could not store your draft. Save it before you leave the page.</Notice>
      )}
      {edit &&
        base.scenario.firms.length === 0 &&
        base.scenario.generators.length > 0 &&
        scenario.firms.length === 0 && (
          <Notice
            tone="info"
            action={<TextLink href={routes.scenario(id, 'setup', branchParams)}>Set up the market</TextLink>}
          >
            No firm owns these generators yet, so the market can be cleared but nobody can bid strategically.
          </Notice>
        )}
    </div>
  );
}

function Editor({ base, pinned, onSaved }: { base: LoadedVersion; pinned: boolean; onSaved(number: number): void }) {
  const { name, canEdit } = useScenario();
  const { store, draft } = useDraftStore();
  const editable = canEdit && !pinned;
  const copy = useWorkingCopy(base, editable ? draft : null, editable ? store : null);
  usePageTitle(name);
  return (
    <div className={styles.editor}>
      <VisuallyHidden component="h1">Network of {name}</VisuallyHidden>
      <div className={styles.toolbar}>
        <BranchMenu version={base} pinned={pinned} />
        <Text size="xs" c="dimmed" flex="1 1 160px" miw={0} truncate>
          Version {base.number} · {base.author.name}, <Time at={base.createdAt} />: {base.message}
        </Text>
        {editable && <DraftControls copy={copy} onSaved={onSaved} />}
        <DownloadMenu version={base} />
        <ScenarioMenu version={base} />
      </div>
      <Notices copy={copy} pinned={pinned} />
      <div className={styles.panes}>
        <NetworkDiagram copy={copy} />
        <NetworkTables copy={copy} />
        <Inspector copy={copy} />
      </div>
    </div>
  );
}

function BranchEditor({ pinned }: { pinned: number | undefined }) {
  const { branch, canEdit } = useScenario();
  const { store, draft } = useDraftStore();
  // The branch's head is known to have moved here a moment before the server says so.
  const [saved, setSaved] = useState(0);
  const { version, error } = useVersion(
    pinned ?? (canEdit ? draft?.baseNumber : undefined) ?? Math.max(branch.head.number, saved),
  );
  if (version === null && draft && pinned === undefined) {
    return (
      <Empty
        title="Your draft began from a version that is no longer here"
        action={
          <Button variant="default" onClick={() => store.clear()}>
            Discard the draft
          </Button>
        }
      >
        The server may have been restored from a backup older than version {draft.baseNumber}.
      </Empty>
    );
  }
  if (version === null) return <NotFound what="version" />;
  if (!version) return <Pending error={error}>Loading the network…</Pending>;
  return <Editor base={version} pinned={pinned !== undefined} onSaved={setSaved} />;
}

export function NetworkPage() {
  const pinned = versionNumber(useParam('version')[0]);
  return <BranchEditor key={`${pinned} ${useScenario().branch.name}`} pinned={pinned} />;
}
