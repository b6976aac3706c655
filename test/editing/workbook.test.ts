import { readFileSync } from 'node:fs';
import { writeScenario } from '@stackelgrid/formats';
import { applyChanges } from '@stackelgrid/model';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { setGenerator, startPlatform } from '../api/testing/platform.ts';
import { workbench } from '../api/testing/workbench.ts';
import { editInCalc, SOFFICE } from './libreoffice.ts';

const platform = await startPlatform();
afterAll(() => platform.stop());
const { editor, teamId, scenarioId, versionId, head, save } = await workbench(platform);

const download = async (id, ending) =>
  new Uint8Array(await (await editor.fetch(`/download/versions/${id}.${ending}`)).arrayBuffer());
const upload = (bytes, fileName) => ({ fileName, base64: Buffer.from(bytes).toString('base64') });
const preview = (id, bytes, fileName = 'edited.xlsx') =>
  editor.try(
    'previewWorkbook',
    { versionId: id, ...upload(bytes, fileName) },
    'baseVersion { id } diff { changes } warnings',
  );

test('workbooks that LibreOffice edits come back with exactly those changes, and merge', async ({ skip }) => {
  skip(!SOFFICE && !process.env.CI, 'LibreOffice Calc is not installed: there is no soffice on the PATH.');
  const awkward = { id: '007', name: '=1+1', bus: '1', maxOutput: null, costIntercept: 1 / 3, costSlope: 0.1 + 0.2 };
  const description = 'Two\nlines, “quoted” & long';
  const downloaded = await save('main', { settings: { priceCap: 90, description }, generators: { upsert: [awkward] } });
  const day = await editor.do(
    'importScenario',
    { teamId, ...upload(readFileSync('examples/day-with-storage.json'), 'day.json') },
    'branch { head { id } }',
  );
  const bytes = await download(downloaded, 'xlsx');
  const [untouched, edited, editedDay] = await editInCalc([
    { bytes, edits: '' },
    {
      bytes,
      edits: `
        Enter("Generators", "G8", "Max output (MW)", "=35*2")
        Enter("Lines", "1-2", "Max flow (MW)", "unlimited")
        Enter("Buses", "7", "Name", "Südwest")
        Enter("Settings", "Base power (MVA)", "Value", "50")
        Enter("Settings", "Price cap ($/MWh)", "Value", "")
        DeleteRow("Generators", "G11")
        SortDown("Generators")`,
    },
    {
      bytes: await download(day.branch.head.id, 'xlsx'),
      edits: `
        Enter("Storage", "Battery", "Charge efficiency", "85%")
        Enter("Profiles", "08:00", "load", "0.9")
        DeleteRow("Contracts", "Hedge")`,
    },
  ]);
  const newer = await save('main', setGenerator('G8', { costIntercept: 31 }));
  const before = (await head('main', 'network { document }')).network.document;

  const asDownloaded = { baseVersion: { id: downloaded }, warnings: [] };
  expect(await preview(newer, untouched)).toEqual({
    __typename: 'WorkbookPreview',
    ...asDownloaded,
    diff: { changes: {} },
  });
  const changes = {
    settings: { baseMva: 50, priceCap: null },
    buses: { upsert: [{ id: '7', name: 'Südwest' }] },
    lines: { upsert: [{ id: '1-2', maxFlow: null }] },
    generators: { upsert: [{ id: 'G8', maxOutput: 70 }], remove: ['G11'] },
  };
  const { diff, ...rest } = await preview(newer, edited);
  expect(rest).toMatchObject(asDownloaded);
  expect(diff.changes).toEqual(changes);
  const input = { scenarioId, baseVersionId: downloaded, message: 'From Calc', changes: diff.changes };
  const saved = await editor.do('commit', input, 'parentIds network { document }');
  expect(saved).toEqual({ parentIds: [newer], network: { document: applyChanges(before, changes) } });

  expect((await preview(day.branch.head.id, editedDay)).diff.changes).toEqual({
    storage: { upsert: [{ id: 'Battery', chargeEfficiency: 0.85 }] },
    contracts: { remove: ['Hedge'] },
    profiles: { setValues: [{ id: 'load', period: '08:00', value: 0.9 }] },
  });
});

test('a workbook from elsewhere is compared with the version given, and says so', async () => {
  const { network } = await editor.read('version', versionId, 'network { document }');
  const plain = await writeScenario(applyChanges(network.document, { generators: { remove: ['G1'] } }), 'xlsx');
  expect(await preview(versionId, plain.bytes)).toMatchObject({
    diff: { changes: { generators: { remove: ['G1'] } } },
    warnings: [expect.stringContaining('does not say which version')],
  });
  const other = await platform.team();
  const foreign = await (await other.editor.fetch(`/download/versions/${other.versionId}.xlsx`)).arrayBuffer();
  expect(await preview(versionId, foreign)).toMatchObject({
    baseVersion: { id: versionId },
    warnings: [expect.stringContaining('another scenario')],
  });
});

test('what a zip leaves out stays, and a fault is named by its place', async () => {
  const { 'settings.csv': settings, 'lines.csv': lines } = unzipSync(await download(versionId, 'zip'));
  const changesOf = async (files) => (await preview(versionId, zipSync(files), 'edited.zip')).diff.changes;
  const generators = strToU8('Id,Bid\nG1,5\nG2,\n');
  const bid = { upsert: [{ id: 'G1', bid: 5 }] };
  expect(await changesOf({ 'generators.csv': generators })).toEqual({ generators: bid });
  expect(await changesOf({ 'generators.csv': generators, 'settings.csv': settings })).toEqual({
    generators: { ...bid, remove: ['G5', 'G8', 'G11', 'G13'] },
  });
  const broken = strToU8(strFromU8(lines).replace(/^1-3,1,/m, '1-3,99,'));
  const refusal = await preview(versionId, zipSync({ 'settings.csv': settings, 'lines.csv': broken }), 'edited.zip');
  expect(refusal.message).toMatch(/"lines.csv", row 3, column B.*no bus "99"/);
});
