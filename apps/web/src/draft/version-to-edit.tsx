import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, type LoadedVersion } from '../scenario/versions.ts';
import { NotInScenario, Pending } from '../ui/fetched.tsx';
import { Empty } from '../ui/layout.tsx';
import { numberToEdit } from './store.ts';
import { useDraftStore } from './use-draft.ts';

interface Props {
  /** A version that is only to be read. */
  pinned?: number;
  /** The branch's head is known to have moved here, a moment before the server says so. */
  saved?: number;
  children(base: LoadedVersion): ReactNode;
}

/** Loads the version that edits are made on: the draft's, or the one being typed on, or else the branch's head. */
export function VersionToEdit({ pinned, saved = 0, children }: Props) {
  const { id, branch, canEdit } = useScenario();
  const { store, ...state } = useDraftStore();
  const isEditing = canEdit && pinned === undefined;
  const draft = isEditing ? state.draft : null;
  const head = Math.max(branch.head.number, saved);
  const { version, error } = useVersion(pinned ?? (isEditing ? numberToEdit(state, head) : head));
  const isAnother = version?.number === draft?.baseNumber && (draft?.baseId ?? version?.id) !== version?.id;
  if (draft && (version === null || isAnother)) {
    return (
      <Empty
        title="Your draft began from a version that is no longer here"
        action={
          <Button variant="default" onClick={() => store.close(draft)}>
            Discard the draft
          </Button>
        }
      >
        The server may have been restored from a backup older than version {draft.baseNumber}.
      </Empty>
    );
  }
  if (version === null) return <NotInScenario what="version" scenarioId={id} />;
  return version ? children(version) : <Pending error={error}>Loading the network…</Pending>;
}
