import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readScenario } from '@stackelgrid/formats';
import { ROOT } from '../support/processes.ts';

export const examplePath = (name) => path.join(ROOT, 'examples', name);

export async function loadExample(name) {
  return (await readScenario({ fileName: name, bytes: readFileSync(examplePath(name)) })).scenario;
}
