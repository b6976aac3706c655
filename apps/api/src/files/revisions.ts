import { findVersion, readNetwork, requireVersion, type Version as StoredVersion } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { preview, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { many, one, recordType } from '../schema/records.ts';
import { Diff, Version } from '../schema/types.ts';
import { diffOfChanges } from '../versions/diff.ts';
import { idInOrigin } from './origin.ts';
import { inThread } from './threads.ts';

const WorkbookPreview = recordType<{ baseVersion: StoredVersion; diff: object; warnings: string[] }>(
  'WorkbookPreview',
  'What was changed in a workbook. Nothing was saved.',
  {
    baseVersion: one(Version, 'The version that it was downloaded from.'),
    diff: one(Diff, 'From `baseVersion` to the workbook. Commit its `changes` on that base, and newer work is kept.'),
    warnings: many('String', 'What was assumed or left out.'),
  },
);

preview('previewWorkbook', {
  description:
    'Reads a downloaded workbook, or zip of CSV files, that was edited: all its sheets, and the rows that are gone.',
  type: WorkbookPreview,
  readsFile: true,
  input: (t: InputBuilder) => ({
    versionId: requiredId(t, 'The version to compare it with, if it names none of the same scenario.'),
    fileName: requiredText(t, 'The name of the file.'),
    base64: requiredText(t, 'The bytes of the file, in base64.'),
    kind: t.field({
      type: ElementKind,
      description: 'For a single table: its list, if its name and header leave that open.',
    }),
  }),
  async resolve(caller, { versionId, fileName, base64, kind }) {
    const given = await requireVersion(caller, versionId);
    const originId = idInOrigin(await inThread('readOrigin', { fileName, base64 }));
    const origin = await findVersion(caller, originId);
    const isKnown = origin?.scenarioId === given.scenarioId;
    const baseVersion = isKnown ? origin : given;
    const base = await readNetwork(caller, baseVersion);
    const { changes, warnings } = await inThread('reviseScenario', base, { fileName, base64 }, kind);
    const doubt =
      `The workbook ${originId ? 'was downloaded from another scenario' : 'does not say which version it is from'}, so it is ` +
      `compared with version ${given.number}. Check that it takes back no newer work.`;
    return { baseVersion, diff: diffOfChanges(base, changes), warnings: isKnown ? warnings : [doubt, ...warnings] };
  },
});
