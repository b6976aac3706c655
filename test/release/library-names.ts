// The library's names as its types declare them, so that optional fields and statuses count without a run that has them.
import path from 'node:path';
import ts from 'typescript';
import { libraryEntries } from '../../scripts/library-entries.js';
import { ROOT } from '../support/processes.ts';

const entries = Object.entries<string>(libraryEntries).map(([entry, file]) => [entry, path.join(ROOT, file)]);

function loadProgram() {
  const { config } = ts.readConfigFile(path.join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  return ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
}

export function libraryNames(): string[] {
  const program = loadProgram();
  const checker = program.getTypeChecker();
  const exportsOf = (file: string) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const exported = new Map(
    exportsOf(path.join(ROOT, libraryEntries.index)).map((symbol) => [
      symbol.name,
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ]),
  );
  const declared = (name: string) => checker.getDeclaredTypeOfSymbol(exported.get(name));
  const isBuiltIn = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile())) &&
    !symbol.name.startsWith('__');

  /** Each is listed once, and not again wherever it is used. */
  const shared = ['Scenario', 'RunResult', 'RunRequest', 'Changes'];

  function inner(type: ts.Type, place: string): string[] {
    const present = checker.getNonNullableType(checker.getAwaitedType(type) ?? type);
    return shared.some((name) => declared(name) === present) ? [place] : namesIn(present, place);
  }

  function namesIn(type: ts.Type, place: string): string[] {
    if (type.isUnion()) return type.types.flatMap((member) => namesIn(member, place));
    // `solve` narrows its request by a type parameter; the request's names are listed on their own.
    if (type.isIntersection() && checker.isTypeAssignableTo(type, declared('RunRequest'))) return [place];
    if (type.isStringLiteral()) return [`${place} = ${type.value}`];
    if (checker.isArrayType(type)) return inner(checker.getTypeArguments(type)[0], place);
    if (!(type.flags & ts.TypeFlags.StructuredType) || isBuiltIn(type.symbol)) return [place];
    const kind = type.getProperty('kind') && checker.getTypeOfSymbol(type.getProperty('kind'));
    const owner = kind?.isStringLiteral() ? `${place}(${kind.value})` : place;
    return [
      ...type.getProperties().flatMap((field) => inner(checker.getTypeOfSymbol(field), `${owner}.${field.name}`)),
      ...type
        .getCallSignatures()
        .flatMap((call) => [
          ...call.parameters.flatMap((given, index) => inner(checker.getTypeOfSymbol(given), `${place}(${index + 1})`)),
          ...inner(call.getReturnType(), `${place}()`),
        ]),
    ];
  }

  return [
    ...entries.flatMap(([entry, file]) => exportsOf(file).map(({ name }) => `export ${entry} ${name}`)),
    ...shared.flatMap((name) => namesIn(declared(name), `type ${name}`)),
    ...[...exported].flatMap(([name, symbol]) => {
      if (symbol.flags & ts.SymbolFlags.Class) return namesIn(declared(name), `type ${name}`);
      return symbol.flags & ts.SymbolFlags.Function ? namesIn(checker.getTypeOfSymbol(symbol), `function ${name}`) : [];
    }),
  ];
}
