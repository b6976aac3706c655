'use client';

import { Button, Text, VisuallyHidden } from '@mantine/core';
import { useState } from 'react';
import { useDraftStore, useWorkingCopy } from '../draft/use-draft.ts';
import { versionNumber } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, type LoadedVersion } from '../scenario/versions.ts';
import { NotInScenario, Pending } from '../ui/fetched.tsx';
import { Empty, usePageTitle } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { DownloadMenu } from './download-menu.tsx';
import { DraftControls } from './draft-controls.tsx';
import { Inspector } from './inspector.tsx';
import { NetworkDiagram } from './network-diagram.tsx';
import { NetworkTables } from './network-tables.tsx';
import styles from './network.module.css';
import { Notices } from './notices.tsx';
import { Panes } from './panes.tsx';
import { BranchMenu, ScenarioMenu } from './scenario-menus.tsx';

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
        <Text size="xs" c="dimmed" className={styles.version} truncate>
          Version {base.number} · {base.author.name}, <Time at={base.createdAt} />: {base.message}
        </Text>
        {editable && <DraftControls copy={copy} onSaved={onSaved} />}
        <DownloadMenu version={base} />
        <ScenarioMenu version={base} />
      </div>
      <Notices copy={copy} pinned={pinned} />
      <Panes
        diagram={<NetworkDiagram copy={copy} />}
        tables={<NetworkTables copy={copy} />}
        inspector={<Inspector copy={copy} />}
      />
    </div>
  );
}

function BranchEditor({ pinned }: { pinned: number | undefined }) {
  const { id, branch, canEdit } = useScenario();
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
  if (version === null) return <NotInScenario what="version" scenarioId={id} />;
  if (!version) return <Pending error={error}>Loading the network…</Pending>;
  return <Editor base={version} pinned={pinned !== undefined} onSaved={setSaved} />;
}

export function NetworkPage() {
  const pinned = versionNumber(useParam('version')[0]);
  return <BranchEditor key={`${pinned} ${useScenario().branch.name}`} pinned={pinned} />;
}
