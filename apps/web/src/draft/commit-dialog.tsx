import { notifications } from '@mantine/notifications';
import { useMemo, useState, type ReactNode } from 'react';
import { DiffTable } from '../history/diff-table.tsx';
import { NewVersionDialog } from '../history/new-version-dialog.tsx';
import { useConflicts, type Resolved } from '../history/use-conflicts.ts';
import { useScenario } from '../scenario/scenario.ts';
import { preloadVersion, useVersion } from '../scenario/versions.ts';
import { Panel } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { useCommit } from './commit.ts';
import { effectOn, messageFor, movedOnto, type Proposal } from './proposal.ts';

interface Props {
  proposal: Proposal;
  /** What to call it in a conflict, such as "Your draft". */
  name: string;
  title?: string;
  /** With the number of the branch's head, which is new unless there was nothing to save. */
  onDone(number: number): void;
  onClose(): void;
  children?: ReactNode;
}

/** Shows what a proposal changes on the branch as it is now, and saves it unless that is nothing. */
export function CommitDialog({ proposal: given, name, title, onDone, onClose, children }: Props) {
  const { id: scenarioId, branch } = useScenario();
  const commit = useCommit();
  const conflicts = useConflicts();
  const [typed, setTyped] = useState<string>();
  // Its own version may become the head before the answer comes, and the answer may be lost.
  const [sentOn, setSentOn] = useState<number>();
  const { version: head } = useVersion(sentOn ?? branch.head.number);
  const proposal = useMemo(() => (head ? movedOnto(head, given) : given), [head, given]);
  const { resolved } = conflicts;
  const { diffs, isEmpty } = useMemo(
    () => effectOn(head ?? proposal.base, proposal, resolved),
    [head, proposal, resolved],
  );
  const message = useMemo(() => typed ?? messageFor(proposal, diffs), [typed, proposal, diffs]);

  async function request(more: Resolved & { message: string }) {
    setSentOn(head?.number ?? branch.head.number);
    const outcome = await commit(proposal, more);
    if (outcome.__typename !== 'Version') setSentOn(undefined);
    return outcome;
  }

  async function finish({ number, message: savedAs }: { number: number; message: string }): Promise<void> {
    await preloadVersion(scenarioId, number);
    onDone(number);
    const merged = branch.head.number > given.base.number && branch.head.number !== number;
    notifications.show({
      message:
        savedAs === message.trim()
          ? `Saved as version ${number}${merged ? ', merged with the newer work on this branch' : ''}.`
          : `No new version was needed: version ${number} has all of this.`,
    });
  }

  function finishUnsaved(): void {
    onDone(branch.head.number);
    notifications.show({ message: `No version was made. ${branch.name} stays at version ${branch.head.number}.` });
  }

  const effect = isEmpty ? (
    <Notice tone="info">
      {conflicts.list.length > 0
        ? 'With these choices, nothing is left to save.'
        : `There is nothing to save: ${branch.name} already has all of this.`}
    </Notice>
  ) : (
    <Panel>
      <DiffTable diffs={diffs} maxHeight={300} />
    </Panel>
  );
  return (
    <NewVersionDialog
      title={title ?? `Save a new version on ${branch.name}`}
      action="Save version"
      onMessage={setTyped}
      sides={{ ours: `Now on ${branch.name}`, theirs: name }}
      {...{ message, conflicts, request, onClose }}
      onSaved={(_, saved) => finish(saved)}
      onNothingToSave={isEmpty ? finishUnsaved : undefined}
      afterConflicts={conflicts.open === 0 && effect}
    >
      {children}
      {effect}
    </NewVersionDialog>
  );
}
