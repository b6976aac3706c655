import { useDraftStore, type WorkingCopy } from '../draft/use-draft.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Notice } from '../ui/notice.tsx';
import styles from './network.module.css';

/** What the editor should know before going on. */
export function Notices({ copy: { base, scenario, edit, diffs }, pinned }: { copy: WorkingCopy; pinned: boolean }) {
  const { id, branch, branchParams, archivedAt } = useScenario();
  const { kept } = useDraftStore();
  const { head } = branch;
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
