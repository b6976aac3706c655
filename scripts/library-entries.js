export const libraryEntries = Object.fromEntries(
  ['index', 'model', 'formats', 'solver'].map((name) => [name, `apps/cli/src/library/${name}.ts`]),
);
