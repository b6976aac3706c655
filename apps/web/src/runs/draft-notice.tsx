import { useDraftStore } from '../draft/use-draft.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Notice } from '../ui/notice.tsx';

/** Stands wherever a run can be started, since runs are of saved versions. `of` names those runs. */
export function DraftNotice({ of }: { of: string }) {
  const { id, branchParams, canEdit } = useScenario();
  const { draft } = useDraftStore();
  if (!draft || !canEdit) return null;
  return (
    <Notice tone="caution" action={<TextLink href={routes.network(id, branchParams)}>Open the draft</TextLink>}>
      Your draft is not part of {of}. To include it, save it as a version first.
    </Notice>
  );
}
