import { Menu, NativeSelect } from '@mantine/core';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { download, DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { ask } from '../api/queries.ts';
import { firmOptions } from '../lib/elements.ts';
import type { LoadedVersion } from '../scenario/versions.ts';
import { MenuButton } from '../ui/controls.tsx';
import { DownloadItems } from '../ui/download-items.tsx';
import { FormDialog, useDialog } from '../ui/form-dialog.tsx';
import { optionsOf } from '../ui/options.ts';

const VersionFile = graphql(
  `
    query VersionFile($id: ID!, $format: ScenarioFormat!) {
      version(id: $id) {
        download(format: $format) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);

const LeaderModelFile = graphql(
  `
    query LeaderModelFile($id: ID!, $firm: String!, $format: LeaderModelFormat!) {
      version(id: $id) {
        leaderModelDownload(firm: $firm, format: $format) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);

const FORMATS = {
  XLSX: 'Workbook (.xlsx)',
  ZIP: 'CSV tables (.zip)',
  MATPOWER: 'MATPOWER case (.m)',
  PYPSA: 'PyPSA network (.zip)',
  JSON: 'Stackelgrid file (.json)',
};

const MODEL_FORMATS = {
  LP: 'For SCIP, Gurobi or CPLEX (.lp)',
  AMPL: 'AMPL, with complementarity (.mod)',
  AMPL_NLP: 'AMPL, as a nonlinear program (.mod)',
};
type ModelFormat = keyof typeof MODEL_FORMATS;

function LeaderModelDialog({ version: { id, scenario }, onClose }: { version: LoadedVersion; onClose(): void }) {
  const [firm, setFirm] = useState(scenario.firms[0].id);
  const [format, setFormat] = useState<ModelFormat>('LP');
  const save = async () => download((await ask(LeaderModelFile, { id, firm, format })).version?.leaderModelDownload);
  return (
    <FormDialog title="A firm’s bidding problem" action="Download" onSubmit={save} onClose={onClose}>
      The problem that a leader run solves, as a file for another solver.
      <NativeSelect
        label="Firm"
        data={firmOptions(scenario)}
        value={firm}
        onChange={({ target }) => setFirm(target.value)}
      />
      <NativeSelect
        label="Format"
        data={optionsOf(MODEL_FORMATS)}
        value={format}
        onChange={({ target }) => setFormat(target.value as ModelFormat)}
      />
    </FormDialog>
  );
}

export function DownloadMenu({ version, onUpload }: { version: LoadedVersion; onUpload?(): void }) {
  const { id, number, scenario } = version;
  const { dialog, open } = useDialog();
  return (
    <>
      <MenuButton label="Download" icon={Download}>
        <Menu.Label>Version {number}, as saved</Menu.Label>
        <DownloadItems
          formats={FORMATS}
          linkTo={async (format) => (await ask(VersionFile, { id, format })).version?.download}
        />
        {scenario.firms.length > 0 && (
          <Menu.Item onClick={() => open((close) => <LeaderModelDialog version={version} onClose={close} />)}>
            A firm’s problem (.lp, .mod)…
          </Menu.Item>
        )}
        {onUpload && (
          <>
            <Menu.Divider />
            <Menu.Item onClick={onUpload}>Bring back an edited workbook…</Menu.Item>
          </>
        )}
      </MenuButton>
      {dialog}
    </>
  );
}
