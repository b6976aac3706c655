import { applyChanges, type Changes, type ListName, type Scenario } from '@stackelgrid/model';
import { useEffect, useState } from 'react';
import { readUpload } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { accepted, messageOf, newIdempotencyKey, RefusalFragment } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { CommitDialog } from '../draft/commit-dialog.tsx';
import type { Proposal } from '../draft/proposal.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { kindOf } from '../lib/elements.ts';
import { useScenario } from '../scenario/scenario.ts';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Loading, Muted } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';

const PreviewWorkbook = graphql(
  `
    query PreviewWorkbook($input: PreviewWorkbookInput!) {
      previewWorkbook(input: $input) {
        __typename
        ... on WorkbookPreview {
          warnings
          baseVersion {
            id
            number
            network {
              document
            }
          }
          diff {
            changes
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

async function readWorkbook(
  file: File,
  versionId: string,
  list: ListName | undefined,
): Promise<{ proposal: Proposal; warnings: string[] }> {
  const input = { versionId, kind: list && kindOf(list), ...(await readUpload(file)) };
  const { baseVersion, diff, warnings } = accepted((await ask(PreviewWorkbook, { input })).previewWorkbook);
  const base = { id: baseVersion.id, number: baseVersion.number, scenario: baseVersion.network.document as Scenario };
  const scenario = applyChanges(base.scenario, diff.changes as Changes);
  return { proposal: { base, scenario, idempotencyKey: newIdempotencyKey() }, warnings };
}

interface Props {
  file: File;
  /** For a single table whose name and header leave its list open. */
  list?: ListName;
  copy: WorkingCopy;
  onSaved(number: number): void;
  onClose(): void;
}

/** Saves what was changed in a workbook since it was downloaded, as one version. */
export function WorkbookDialog({ file, list, copy, onSaved, onClose }: Props) {
  const { branch } = useScenario();
  const [versionId] = useState(copy.base.id);
  const [reading, setReading] = useState<Awaited<ReturnType<typeof readWorkbook>> | { error: string }>();
  useEffect(() => {
    readWorkbook(file, versionId, list).then(setReading, (error: unknown) => setReading({ error: messageOf(error) }));
  }, [file, versionId, list]);
  const title = `Update ${branch.name} from ${file.name}`;
  if (!reading || 'error' in reading) {
    return (
      <FormDialog {...{ title, onClose }} action="Save version" size={760} disabled onSubmit={async () => {}}>
        {reading ? <Notice tone="bad">{reading.error}</Notice> : <Loading>Reading the workbook…</Loading>}
      </FormDialog>
    );
  }
  const { proposal, warnings } = reading;
  const { id, number } = proposal.base;
  return (
    <CommitDialog {...{ title, proposal, onClose }} name="The workbook" onDone={onSaved}>
      <Muted>
        What the workbook changes from version {number}.
        {id !== branch.head.id && ` The other work on ${branch.name} is kept.`}
        {copy.diffs.length > 0 && ' Your unsaved draft stays a draft, and is merged when you save it.'}
      </Muted>
      <Warnings warnings={warnings} />
    </CommitDialog>
  );
}
