// npm runs this to pack the package or install it from git, which need a build, but also on a plain install in a clone.
import path from 'node:path';
import { ensureBuilt, root, run } from './workspace.js';

const { npm_command: command, npm_config_local_prefix: project = '', npm_config_global: global } = process.env;
const isPlainInstall = ['install', 'ci'].includes(command) && path.relative(root, project) === '' && global !== 'true';
if (!isPlainInstall) {
  await ensureBuilt();
  // `npx stackelgrid` in a clone comes here each time, and needs no types.
  if (command !== 'exec') await run('node', ['scripts/bundle-types.js'], { stdout: process.stderr });
}
