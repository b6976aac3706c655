// Writes the committed SDL from the code. A test fails while the two differ.
import { writeFileSync } from 'node:fs';
import { printSdl } from '../src/index.ts';

writeFileSync(new URL('../schema.graphql', import.meta.url), printSdl());
