import { StrandedDrafts } from '../draft/stranded-drafts.tsx';
import { useDraftStore, type WorkingCopy } from '../draft/use-draft.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { TextLink } from '../ui/controls.tsx';
import { Notice } from '../ui/notice.tsx';
import styles from './network.module.css';

/** Says that the page stays on its version although a colleague has saved a newer one. */
export function NewerVersion({ copy: { base, edit } }: { copy: WorkingCopy }) {
  const { id, branch, branchParams } = useScenario();
  const { draft, holds } = useDraftStore();
  const { head } = branch;
  if (!edit || head.number <= base.number || !(draft ?? holds.length)) return null;
  const diff = routes.scenario(id, 'diff', { ...branchParams, from: base.number, to: head.number });
  return (
    <Notice tone="info" action={<TextLink href={diff}>See what changed</TextLink>}>
      {nameAndAddress(head.author)} saved version {head.number}: “{head.message}”.{' '}
      {draft ? 'Your draft' : 'What you are entering'} is kept, and is merged with it when you save.
    </Notice>
  );
}

/** What the editor should know before going on. */
export function Notices({ copy, pinned }: { copy: WorkingCopy; pinned: boolean }) {
  const { base, scenario, edit } = copy;
  const { id, branch, branchParams, archivedAt } = useScenario();
  const { draft, kept } = useDraftStore();
  return (
    <div className={styles.notices}>
      {archivedAt && (
        <Notice tone="neutral">This scenario is archived. An editor can take it out to change or run it.</Notice>
      )}
      {pinned && (
        <Notice
          tone="info"
          action={<TextLink href={routes.network(id, branchParams)}>Go to the latest on {branch.name}</TextLink>}
        >
          This is version {base.number}, as it was saved.
        </Notice>
      )}
      {draft && !edit && !pinned && (
        <Notice tone="caution">You have an unsaved draft of this branch. It is kept until you can edit again.</Notice>
      )}
      <NewerVersion copy={copy} />
      {edit && <StrandedDrafts scenarioId={id} besides={branch.id} />}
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
