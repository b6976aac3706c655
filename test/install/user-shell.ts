import path from 'node:path';

const SET_BY_NPM = /^(npm_(?!config_(registry|cafile))|INIT_CWD$|NODE$)/;

/** A user's own shell: the system's Node.js and npm, and nothing that the npm script around this test has set. */
export const USER_SHELL = {
  ...Object.fromEntries(Object.keys(process.env).flatMap((name) => (SET_BY_NPM.test(name) ? [[name, undefined]] : []))),
  PATH: process.env.PATH?.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};
