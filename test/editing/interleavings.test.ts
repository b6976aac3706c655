import * as fc from 'fast-check';
import { afterAll, expect, test, vi } from 'vitest';
import { setCells } from '../../apps/web/src/draft/edits.ts';
import { paste } from '../../apps/web/src/draft/paste.ts';
import { commitInput, effectOn } from '../../apps/web/src/draft/proposal.ts';
import { removeElements } from '../../apps/web/src/draft/references.ts';
import { applied, DraftStore, numberToEdit } from '../../apps/web/src/draft/store.ts';
import { arrange, keepPlaces } from '../../apps/web/src/sheet/row-order.ts';
import { startPlatform } from '../api/testing/platform.ts';

// Two editors work the web app's own drafts and tables against a real server. Beside them runs a plain model, which
// knows only what each saw on the screen and what each then did.

const kept = new Map();
vi.stubGlobal('addEventListener', () => undefined);
vi.stubGlobal('localStorage', {
  getItem: (key) => kept.get(key) ?? null,
  setItem: (key, value) => kept.set(key, value),
  removeItem: (key) => kept.delete(key),
});

const platform = await startPlatform();
afterAll(() => platform.stop());
const { admin, editor, scenarioId, versionId } = await platform.team();

const FIELDS = ['maxOutput', 'costIntercept'];
const VERSION = 'id number network { document }';
const loaded = ({ id, number, network }) => ({ id, number, scenario: network.document });
const plain = (row) => row && { maxOutput: row.maxOutput, costIntercept: row.costIntercept };
const tableOf = ({ generators }) => Object.fromEntries(generators.map((row) => [row.id, plain(row)]));
const met = { conflicts: 0, removals: 0, overtaken: 0, empty: 0, versions: 0 };
let serial = 1000;

class Editor {
  /** By id: the row as it was on the screen before this editor touched it, and as they left it. */
  touched = new Map();
  view = { filter: '' };

  constructor(client, world) {
    Object.assign(this, { client, world, heard: world.versions[0].number });
    this.store = new DraftStore(`draft:${client.id}:${world.branch.id}`, world.branch.name);
  }

  get base() {
    return this.world.versions.find(({ number }) => number === numberToEdit(this.store.get(), this.heard));
  }

  rowAt(place) {
    const all = applied(this.base, this.store.get().draft).generators;
    this.rows = this.rows?.view === this.view ? keepPlaces(this.rows, all, () => true) : arrange(all, this.view);
    return this.rows.shown[place % this.rows.shown.length];
  }

  note(id, onScreen, left) {
    const { saw } = this.touched.get(id) ?? { saw: plain(onScreen) };
    if (saw || left) this.touched.set(id, { saw, left: plain(left) });
    else this.touched.delete(id);
  }

  hear() {
    this.heard = this.world.versions.at(-1).number;
  }

  sort({ field, flag }) {
    this.enter();
    this.view = { filter: '', sort: { field, descending: flag } };
  }

  open({ place, field }) {
    this.enter();
    const row = this.rowAt(place);
    this.cell = row && { row, field, release: this.store.hold(this.base) };
  }

  enter() {
    if (!this.cell) return;
    const { row, field, release } = this.cell;
    const value = ++serial;
    met.overtaken += this.heard > this.base.number && !this.store.get().draft;
    const edit = { id: row.id, field, text: String(value), seen: String(row[field]) };
    this.store.edit(this.base, (scenario) => setCells(scenario, 'generators', [edit]));
    release();
    this.cell = null;
    this.note(row.id, row, { ...row, [field]: value });
  }

  /** Chance alone seldom lets the other save while this one's cell is open. */
  async overtaken(details, other) {
    this.open(details);
    other.open(details);
    await other.save(details);
    this.hear();
  }

  remove({ place }) {
    this.enter();
    const row = this.rowAt(place);
    if (!row) return;
    this.store.edit(this.base, (scenario) => removeElements(scenario, 'generators', [row.id]));
    this.note(row.id, row, undefined);
  }

  add() {
    this.enter();
    const id = `N${++serial}`;
    const text = `Id\tBus\tMax output\tCost intercept\n${id}\t1\t${serial}\t7`;
    this.store.edit(this.base, (scenario) => paste(scenario, 'generators', { text }).scenario);
    this.note(id, undefined, { maxOutput: serial, costIntercept: 7 });
  }

  /** Applies this editor's work to the plain table, and gives the places where it must be asked first. */
  merge(table, keepsOwn) {
    const asked = [];
    const mayWrite = (place, isClash) => !isClash || (asked.push(place), keepsOwn(place));
    for (const [id, { saw, left }] of this.touched) {
      const now = table[id];
      if (saw && now && left) {
        for (const field of FIELDS.filter((name) => left[name] !== saw[name])) {
          if (mayWrite(`${id} ${field}`, now[field] !== saw[field])) now[field] = left[field];
        }
      } else if (left) {
        if (mayWrite(`${id} null`, saw !== undefined)) table[id] = left;
      } else if (
        now &&
        mayWrite(
          `${id} null`,
          FIELDS.some((name) => now[name] !== saw[name]),
        )
      ) {
        Reflect.deleteProperty(table, id);
      }
    }
    return asked.sort();
  }

  async save({ place }) {
    this.enter();
    const { draft } = this.store.get();
    if (!draft) return expect([...this.touched]).toEqual([]);
    const { versions, branch, table } = this.world;
    const head = versions.at(-1);
    const keepsOwn = (text) => (text.length + place) % 3 === 0;
    const asked = this.merge(table, keepsOwn);

    const proposal = { ...draft, base: this.base, scenario: applied(this.base, draft) };
    const input = { scenarioId, message: 'Edit', ...commitInput(proposal, branch) };
    let outcome = await this.client.try('commit', input, VERSION);
    const placeOf = ({ elementId, field }) => `${elementId} ${field}`;
    expect(outcome.conflicts?.map(placeOf).sort() ?? []).toEqual(asked);
    const resolved = outcome.conflicts && {
      expectedHeadId: outcome.headVersionId,
      resolutions: outcome.conflicts.map(({ elementKind, elementId, field }) => ({
        ...{ elementKind, elementId, field },
        take: keepsOwn(placeOf({ elementId, field })) ? 'THEIRS' : 'OURS',
      })),
    };
    if (resolved) outcome = await this.client.do('commit', { ...input, ...resolved }, VERSION);

    const saved = loaded(outcome);
    expect(tableOf(saved.scenario)).toEqual(table);
    const { diffs, isEmpty } = effectOn(head, proposal, resolved ?? {});
    expect(diffs).toEqual(effectOn(head, { base: head, scenario: saved.scenario }, {}).diffs);
    expect(saved.id === head.id).toBe(isEmpty);
    if (!isEmpty) versions.push(saved);
    met[isEmpty ? 'empty' : 'versions']++;
    for (const text of asked) met[text.endsWith('null') ? 'removals' : 'conflicts']++;
    this.store.close(draft);
    this.touched.clear();
    this.hear();
  }
}

const step = fc.record({
  who: fc.nat(1),
  action: fc.constantFrom(...'open open open open enter hear hear save save overtaken sort remove add'.split(' ')),
  place: fc.nat(2),
  field: fc.constantFrom(...FIELDS),
  flag: fc.boolean(),
});

test('every edit of two editors is in the head, or was shown as a conflict', async () => {
  const first = loaded(await editor.read('version', versionId, VERSION));
  for (const steps of await fc.sample(fc.array(step, { minLength: 60, maxLength: 60 }), {
    seed: 18,
    numRuns: 8,
    unbiased: true,
  })) {
    const branch = await editor.do('createBranch', { versionId, name: `Round ${++serial}` }, 'id name');
    const world = { branch, versions: [first], table: tableOf(first.scenario) };
    const editors = [admin, editor].map((client) => new Editor(client, world));
    for (const { who, action, ...details } of steps) await editors[who][action](details, editors[1 - who]);
    for (const each of editors) await each.save({ place: 0 });
  }
  for (const [what, times] of Object.entries(met)) expect(times, what).toBeGreaterThan(2);
});
