'use client';

import { Text, VisuallyHidden } from '@mantine/core';
import { useState } from 'react';
import { useDraftStore, useWorkingCopy } from '../draft/use-draft.ts';
import { VersionToEdit } from '../draft/version-to-edit.tsx';
import { versionNumber } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import type { LoadedVersion } from '../scenario/versions.ts';
import { nameAndAddress } from '../team/names.ts';
import { usePageTitle } from '../ui/layout.tsx';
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
import { useUploads } from './uploads.tsx';

function Editor({ base, pinned, onSaved }: { base: LoadedVersion; pinned: boolean; onSaved(number: number): void }) {
  const { name, canEdit } = useScenario();
  const { store, draft } = useDraftStore();
  const editable = canEdit && !pinned;
  const copy = useWorkingCopy(base, editable ? draft : null, editable ? store : null);
  const uploads = useUploads(copy, onSaved);
  usePageTitle(name);
  return (
    <div className={`${styles.editor} ${uploads.isDragging ? styles.dropping : ''}`}>
      <VisuallyHidden component="h1">Network of {name}</VisuallyHidden>
      <div className={styles.toolbar}>
        <BranchMenu version={base} pinned={pinned} />
        <Text size="xs" c="dimmed" className={styles.version} truncate>
          Version {base.number} · {nameAndAddress(base.author)}, <Time at={base.createdAt} />: {base.message}
        </Text>
        {editable && <DraftControls copy={copy} onSaved={onSaved} />}
        <DownloadMenu version={base} onUpload={editable ? uploads.chooseWorkbook : undefined} />
        <ScenarioMenu version={base} />
      </div>
      <Notices copy={copy} pinned={pinned} />
      <Panes
        diagram={<NetworkDiagram copy={copy} />}
        tables={<NetworkTables copy={copy} onUpload={uploads.updateTable} />}
        inspector={<Inspector copy={copy} />}
      />
      {uploads.dialog}
    </div>
  );
}

function BranchEditor({ pinned }: { pinned: number | undefined }) {
  const [saved, setSaved] = useState(0);
  return (
    <VersionToEdit {...{ pinned, saved }}>
      {(base) => <Editor base={base} pinned={pinned !== undefined} onSaved={setSaved} />}
    </VersionToEdit>
  );
}

export function NetworkPage() {
  const pinned = versionNumber(useParam('version')[0]);
  return <BranchEditor key={`${pinned} ${useScenario().branch.id}`} pinned={pinned} />;
}
