import { writeLeaderModel } from '@stackelgrid/formats';
import { changesBetween, diffScenarios } from '@stackelgrid/model';
import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { anyScenario } from '../../packages/model/src/versioning/testing/scenarios.ts';
import { meshMarket, paperMarket } from '../support/markets.ts';
import { importMarket, longMarket } from './testing/horizon.ts';
import { setGenerator } from './testing/platform.ts';
import { twoServers, workbench } from './testing/workbench.ts';

const PAPER = paperMarket();
const [platform, second] = await twoServers();

const DUOPOLY = readFileSync(new URL('../../examples/duopoly.json', import.meta.url));

describe('storage', () => {
  test('every stored version reads back on another server, and equal hashes mean equal content', async () => {
    const { editor, teamId, commitInput, versionId } = await workbench(platform);
    const sample = await fc.sample(anyScenario, { seed: 2010, numRuns: 20 });
    const targets = [...sample, meshMarket(400), sample[3], PAPER];
    const saved = [];
    for (const [index, target] of targets.entries()) {
      const changes = changesBetween(targets[index - 1] ?? PAPER, target);
      saved.push(
        await editor.do(
          'commit',
          commitInput(changes, { baseVersionId: saved.at(-1)?.id ?? versionId }),
          'id contentHash',
        ),
      );
    }
    const reader = second.client(editor.headers);
    for (const [index, { id, contentHash }] of saved.entries()) {
      expect(await reader.read('version', id, 'contentHash network { document }')).toEqual({
        contentHash,
        network: { document: targets[index] },
      });
    }
    const hashes = saved.map(({ contentHash }) => contentHash);
    expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual(targets.map((target) => targets.indexOf(target)));
    expect(await reader.read('team', teamId, 'auditVerification { problem }')).toEqual({
      auditVerification: { problem: null },
    });
  });

  test('a version that shares most of its leaves has the hash and the diff that it would have alone', async () => {
    const { editor, teamId } = await workbench(platform);
    const writers = [editor, second.client(editor.headers)];
    const mesh = meshMarket(300);
    const added = (count) => Array.from({ length: count }, (_, at) => ({ id: `New${at}` }));
    const edits = [
      (buses) => [...buses, ...added(100)],
      (buses) => buses.slice(0, -37),
      (buses) => buses.toSpliced(150, 0, { id: 'Between' }),
      (buses) => [...buses.slice(90), ...buses.slice(0, 90)],
      (buses) => buses.map((bus, at) => (at % 170 === 3 ? { ...bus, x: at } : bus)),
      (buses) => buses.filter(({ id }) => !id.startsWith('New')),
    ];
    const { scenarioId, versionId } = await importMarket(editor, teamId, mesh);
    let [before, baseVersionId] = [mesh, versionId];
    for (const [index, edit] of edits.entries()) {
      const after = { ...before, buses: edit(before.buses) };
      const input = { scenarioId, baseVersionId, message: 'Edit', changes: changesBetween(before, after) };
      const fields = 'id contentHash changeCounts { added removed changed } diff { elements { elementId type } }';
      const { id, contentHash, changeCounts, diff } = await writers[index % 2].do('commit', input, fields);
      const alone = await importMarket(editor, teamId, after);
      expect({ contentHash }).toEqual(await editor.read('version', alone.versionId, 'contentHash'));
      const expected = diffScenarios(before, after).map(({ elementId, type }) => ({
        elementId,
        type: type.toUpperCase(),
      }));
      expect(diff.elements).toEqual(expected);
      expect(changeCounts.added + changeCounts.removed + changeCounts.changed).toBe(expected.length);
      [before, baseVersionId] = [after, id];
    }
  });

  test('a fork into another team brings all its blobs along', async () => {
    const { editor, teamId } = await workbench(platform);
    const market = longMarket({ buses: 30, periods: 5 });
    const { versionId } = await importMarket(editor, teamId, market);
    const { id: other } = await editor.do('createTeam', { name: 'Others' });
    const fields = 'branch { head { network { document } } } team { auditVerification { problem } }';
    expect(await editor.do('forkScenario', { versionId, teamId: other }, fields)).toEqual({
      branch: { head: { network: { document: market } } },
      team: { auditVerification: { problem: null } },
    });
  });

  test('a one-field version of a large network stores a few kilobytes, and the network is sent compressed', async () => {
    const { editor, teamId, commitInput } = await workbench(platform);
    const large = meshMarket(2000);
    const base64 = Buffer.from(JSON.stringify(large)).toString('base64');
    const scenario = await editor.do(
      'importScenario',
      { teamId, fileName: 'large.json', base64 },
      'id branch { head { id } }',
    );
    const stored = async () =>
      (await platform.database.query('SELECT sum(length(text))::int AS n FROM "Blob" WHERE "teamId" = $1', [teamId]))[0]
        .n;
    const before = await stored();
    const changes = { lines: { upsert: [{ id: large.lines[700].id, maxFlow: 1234 }] } };
    await editor.do(
      'commit',
      commitInput(changes, { scenarioId: scenario.id, baseVersionId: scenario.branch.head.id }),
    );
    const answer = await editor.post(
      '/graphql',
      { query: `{ version(id: "${scenario.branch.head.id}") { network { document } } }` },
      { 'accept-encoding': 'gzip' },
    );
    expect([answer.headers.get('content-encoding'), (await answer.json()).data.version.network.document]).toEqual([
      'gzip',
      large,
    ]);
    expect(before).toBeGreaterThan(200_000);
    expect((await stored()) - before).toBeLessThan(10_000);
  });
});

describe('files', () => {
  test('import with a preview, and refusal of what cannot be read', async () => {
    const { editor, teamId } = await workbench(platform);
    const file = { fileName: 'duopoly.json', base64: DUOPOLY.toString('base64') };
    const { network } = await editor.do('previewImport', file, 'network { counts { generators } }');
    expect(network.counts.generators).toBe(2);
    const imported = await editor.do(
      'importScenario',
      { teamId, ...file },
      'branch { head { message network { document } } }',
    );
    expect(imported.branch.head).toEqual({
      message: 'Import duopoly.json',
      network: { document: JSON.parse(DUOPOLY) },
    });
    for (const base64 of ['{"format":', btoa('{"format":'), '']) {
      expect((await editor.try('importScenario', { teamId, ...file, base64 })).__typename).toBe('InvalidInputError');
    }
    const astray = { ...PAPER, demands: [{ id: 'D', bus: 'nowhere', quantity: 1 }] };
    const base64 = Buffer.from(JSON.stringify(astray)).toString('base64');
    expect(await editor.try('previewImport', { ...file, base64 })).toMatchObject({
      message: expect.stringContaining('"nowhere"'),
      problems: [{ elementKind: 'DEMAND', elementId: 'D', field: 'bus' }],
    });
  });

  test("downloads import again as the same content, and other tools' formats say what they leave out", async () => {
    const { editor, teamId, versionId } = await workbench(platform);
    const reimport = async ({ url, fileName }) => {
      const response = await editor.fetch(url);
      expect(response.headers.get('content-disposition')).toContain(fileName);
      const base64 = Buffer.from(await response.arrayBuffer()).toString('base64');
      return editor.do('importScenario', { teamId, fileName, base64 }, 'branch { head { contentHash } }');
    };
    for (const format of ['JSON', 'XLSX', 'ZIP', 'MATPOWER', 'PYPSA']) {
      const { download, contentHash } = await editor.read(
        'version',
        versionId,
        `contentHash download(format: ${format}) { url fileName warnings }`,
      );
      const isForeign = ['MATPOWER', 'PYPSA'].includes(format);
      const exact = (await reimport(download)).branch.head.contentHash === contentHash;
      expect({ format, exact, warns: download.warnings.length > 0 }).toEqual({
        format,
        exact: !isForeign,
        warns: isForeign,
      });
    }
    await reimport(await editor.get('{ template { url fileName } }'));
  });

  test("a firm's bidding problem is downloaded as the library writes it", async () => {
    const { viewer, versionId } = await workbench(platform);
    const ask = (args) => viewer.read('version', versionId, `file: leaderModelDownload(${args}) { url warnings }`);
    for (const [args, options] of [
      ['format: LP, strongDuality: true', { format: 'lp', strongDuality: true }],
      ['format: AMPL', { format: 'mod' }],
      ['format: AMPL_NLP', { format: 'mod', form: 'nlp' }],
    ]) {
      const response = await viewer.fetch((await ask(`firm: "B", ${args}`)).file.url);
      expect(await response.text()).toBe(
        Buffer.from(writeLeaderModel(PAPER, { firm: 'B', ...options }).bytes).toString(),
      );
    }
    await expect(ask('firm: "nobody", format: LP')).rejects.toThrow(/nobody.*BAD_USER_INPUT/);
    expect((await viewer.fetch(`/download/leader-models/${versionId}.lp`)).status).toBe(400);
  });

  test('a table and the market set-up are previewed and committed', async () => {
    const { editor, scenarioId, versionId, generator, head } = await workbench(platform);
    const text = 'Id;Max output (MW)\nG8;12,5\n';
    const draft = { versionId, changes: setGenerator('G8', { bid: 31 }) };
    const preview = await editor.do('previewTableUpdate', { ...draft, base64: btoa(text) }, 'diff { changes }');
    expect(preview.diff.changes).toEqual(setGenerator('G8', { maxOutput: 12.5 }));
    const onBase = { scenarioId, baseVersionId: versionId, message: 'Set up' };
    await editor.do('updateTable', { ...onBase, kind: 'GENERATOR', text });

    const setup = { owners: [{ firm: 'C', generators: ['G8'], buses: null }], priceCap: 90 };
    const { diff } = await editor.do('previewMarketSetup', { versionId, setup }, 'diff { counts { added changed } }');
    expect(diff.counts).toEqual({ added: 1, changed: 2 });
    await editor.do('prepareMarket', { ...onBase, setup });
    expect(await generator('G8', 'firm maxOutput')).toEqual({ firm: 'C', maxOutput: 12.5 });
    const owned =
      'network { priceCap generators(where: { field: FIRM, equals: "A" }, orderBy: ID, descending: true) { id } }';
    expect(await head('main', owned)).toEqual({
      network: { priceCap: 90, generators: [{ id: 'G13' }, { id: 'G11' }] },
    });
  });
});
