import { afterAll, expect } from 'vitest';
import { startPlatform } from './platform.ts';

/**
 * Two servers on one database, for all the tests of a file. Neither may have hidden a fault by the end. The first treats
 * every network as a large one, and so makes its versions on a thread.
 */
export async function twoServers() {
  const first = await startPlatform({ store: { limits: { elementsOnMainThread: 0 } } });
  const second = await startPlatform({ database: first.database });
  afterAll(async () => {
    await Promise.all([first.stop(), second.stop()]);
    expect([...first.faults, ...second.faults]).toEqual([]);
  });
  return [first, second];
}

/** A team, with helpers that work on the heads of its scenario's branches. */
export async function workbench(platform) {
  const team = await platform.team();
  const { editor, scenarioId, commitInput } = team;
  const head = async (name = 'main', fields = 'id') =>
    (await editor.read('scenario', scenarioId, `branch(name: "${name}") { head { ${fields} } }`)).branch.head;
  return {
    ...team,
    head,
    generator: async (id, fields, branch = 'main') =>
      (await head(branch, `network { generators(ids: ["${id}"]) { ${fields} } }`)).network.generators[0],
    save: async (branch, changes, author = editor) =>
      (await author.do('commit', commitInput(changes, { branch, baseVersionId: (await head(branch)).id }))).id,
    merge: (branch, sourceVersionId, more = {}) =>
      editor.try('merge', { scenarioId, branch, sourceVersionId, ...more }, 'id parentIds message'),
  };
}
