import { LIMITS } from '../limits.ts';
import { Arithmetic } from './arithmetic.ts';
import { Scanner } from './scanner.ts';
import { readMatrix, readStrings, type Row } from './values.ts';

const TABLES = ['bus', 'gen', 'branch', 'gencost', 'dcline', 'dclinecost'] as const;
type TableName = (typeof TABLES)[number];

/** What a case file states, before any of it is interpreted. */
export interface CaseFile {
  functionName?: string;
  /** The comments above the first field, which hold the data's credit. */
  header: string;
  version?: { line: number; value: string };
  baseMva?: { line: number; value: number };
  tables: Partial<Record<TableName, Row[]>>;
  names: { bus_name?: string[]; gen_name?: string[] };
  /** The line of each further field that is set to something. */
  otherFields: Map<string, number>;
}

const FUNCTION = /[ \t]+(?:\[[ \t]*)?([A-Za-z]\w*)[ \t]*(?:\][ \t]*)?=[ \t]*([^\s(%#;,]+)(?:[ \t]*\([^)\n]*\))?/y;
const EQUALS = /=(?!=)/y;
const EMPTY = /(?:\[[ \t]*\]|\{[ \t]*\})(?=[ \t]*(?:[;,%\n]|$))/y;
const DC_LINES_ON = /=[ \t]*toggle_dcline\(\w+,[ \t]*'on'\)/y;
const HARMLESS_COMMANDS = new Set(['define_constants', 'disp', 'fprintf', 'warning', 'clc', 'format']);
/** These can change a variable without naming it on the left of an `=`. */
const INDIRECT = new Set(['eval', 'evalc', 'evalin', 'assignin', 'feval', 'load', 'run']);
const KEYWORDS = new Set([
  'if',
  'else',
  'elseif',
  'for',
  'parfor',
  'while',
  'do',
  'switch',
  'try',
  'global',
  'unwind_protect',
]);

/** Reads the assignments of a case file and refuses whatever else could change them. Nothing is executed. */
class CaseParser {
  readonly #scanner: Scanner;
  readonly #arithmetic: Arithmetic;
  readonly #file: CaseFile = { header: '', tables: {}, names: {}, otherFields: new Map() };
  #struct = 'mpc';
  #start = { position: 0, line: 1 };
  #hasFields = false;
  #hasEnded = false;

  constructor(text: string) {
    this.#scanner = new Scanner(text);
    this.#arithmetic = new Arithmetic(this.#scanner);
  }

  parse(): CaseFile {
    const scanner = this.#scanner;
    let statements = 0;
    for (scanner.skipBlanks(); scanner.next !== ''; scanner.skipBlanks()) {
      if (scanner.accept(';,\n')) continue;
      if (++statements > LIMITS.statements)
        scanner.fail(`there are more than ${LIMITS.statements} statements, the limit. Write the data as tables.`);
      this.#start = { position: scanner.position, line: scanner.line };
      const name = scanner.takeName();
      if (name === 'function' && !this.#hasFields && !this.#file.functionName) this.#readFunctionLine();
      else if (name === 'function' || name === 'return') break;
      else if (this.#hasEnded) this.#refuse('stands after the end of the function');
      else if (name === 'end' || name === 'endfunction') this.#hasEnded = true;
      else if (name === 'if') this.#skipSwitchedOffBlock();
      else if (name === this.#struct) this.#readStructStatement();
      else this.#readOtherStatement(name);
    }
    return this.#file;
  }

  #refuse(reason: string): never {
    const code = this.#scanner.excerpt(this.#start.position);
    const remedy = 'Write the final numbers into the tables, or let MATPOWER do it: savecase(NEW, loadcase(OLD)).';
    return this.#scanner.fail(`${code} ${reason}, and a case file is read, never run. ${remedy}`, this.#start.line);
  }

  #atStatementEnd(): boolean {
    this.#scanner.skipBlanks();
    return ';,\n'.includes(this.#scanner.next);
  }

  #takeEquals(): boolean {
    this.#scanner.skipBlanks();
    if (!this.#scanner.take(EQUALS)) return false;
    this.#scanner.skipBlanks();
    return true;
  }

  #readFunctionLine(): void {
    const names = this.#scanner.take(FUNCTION)?.match(FUNCTION.source)?.slice(1);
    if (!names) {
      this.#scanner.fail(
        'this does not start a version 2 case, as "function mpc = name" does. ' +
          'If it is of version 1, let MATPOWER convert it: savecase(NEW, loadcase(OLD)).',
      );
    }
    [this.#struct, this.#file.functionName] = names;
  }

  /** Passes over `if flag … end` where the flag is known to be 0, as in MATPOWER's case8387pegase. */
  #skipSwitchedOffBlock(): void {
    const scanner = this.#scanner;
    const opening = this.#start;
    const refuse = (): never => {
      this.#start = opening;
      return this.#refuse('is code that may change the tables');
    };
    scanner.skipBlanks();
    if (this.#arithmetic.read(false) !== 0 || !this.#atStatementEnd()) refuse();
    for (scanner.skipBlanks(); ; scanner.skipBlanks()) {
      if (scanner.accept(';,\n')) continue;
      this.#start = { position: scanner.position, line: scanner.line };
      const name = scanner.takeName();
      if (name === 'end' || name === 'endif') return;
      if (scanner.next === '' || KEYWORDS.has(name ?? '')) refuse();
      this.#skipStatement();
    }
  }

  #readStructStatement(): void {
    const scanner = this.#scanner;
    if (!this.#hasFields) this.#file.header = scanner.text.slice(0, this.#start.position);
    scanner.skipBlanks();
    const field = scanner.accept('.') ? scanner.takeName() : undefined;
    if (field === undefined) {
      const harmless = scanner.take(this.#hasFields ? DC_LINES_ON : /=[ \t]*struct(?:\(\))?/y);
      if (harmless && this.#atStatementEnd()) return;
      if (!this.#hasFields && scanner.take(/=[ \t]*\[/y)) {
        scanner.fail('the file holds one matrix, such as a table of changes, and is no case. Give the case itself.');
      }
      this.#refuse('is code that changes the case');
    }
    this.#hasFields = true;
    if (field === 'bus_name' || field === 'gen_name') this.#readNames(field);
    else if (field === 'version' || field === 'baseMVA' || TABLES.some((table) => table === field)) {
      if (!this.#takeEquals() || !this.#readValue(field) || !this.#atStatementEnd()) {
        this.#refuse(`is code that changes ${this.#struct}.${field}`);
      }
    } else {
      if (!this.#takeEquals() || !scanner.take(EMPTY)) this.#file.otherFields.set(field, this.#start.line);
      this.#skipStatement();
    }
  }

  #readValue(field: string): boolean {
    const scanner = this.#scanner;
    const { line } = scanner;
    const table = TABLES.find((name) => name === field);
    if (table) {
      if (!scanner.accept('[')) return false;
      this.#file.tables[table] = readMatrix(scanner, this.#arithmetic, `${this.#struct}.${table}`);
      return true;
    }
    const value = scanner.next === "'" || scanner.next === '"' ? scanner.takeString() : this.#readScalar();
    if (field === 'version') this.#file.version = { line, value: String(value) };
    else if (typeof value === 'number') this.#file.baseMva = { line, value };
    else return false;
    return value !== undefined;
  }

  #readScalar(): number | undefined {
    if (!this.#scanner.accept('[')) return this.#arithmetic.read(false);
    const rows = readMatrix(this.#scanner, this.#arithmetic, 'the value');
    return rows.length === 1 && rows[0].values.length === 1 ? rows[0].values[0] : undefined;
  }

  /** Names change no result, so a list that cannot be read is passed over like any further field. */
  #readNames(field: keyof CaseFile['names']): void {
    const names = this.#takeEquals() && this.#scanner.accept('{[') ? readStrings(this.#scanner) : undefined;
    this.#file.names[field] = this.#atStatementEnd() ? names : undefined;
    if (this.#file.names[field]) return;
    this.#file.otherFields.set(field, this.#start.line);
    this.#skipStatement();
  }

  #readOtherStatement(name: string | undefined): void {
    const { variables } = this.#arithmetic;
    if (name !== undefined && KEYWORDS.has(name)) this.#refuse('is code that may change the tables');
    if (name !== undefined && this.#takeEquals()) {
      const value = this.#arithmetic.read(false);
      variables.set(name, this.#atStatementEnd() ? value : undefined);
      this.#skipStatement();
      return;
    }
    const targets = this.#skipStatement();
    if (targets?.includes(this.#struct) && name === undefined) this.#refuse('is code that changes the case');
    for (const target of targets ?? []) variables.set(target, undefined);
    const clearsNothing = (name === 'clear' || name === 'close') && !this.#hasFields;
    if (!targets && !clearsNothing && !HARMLESS_COMMANDS.has(name ?? '')) {
      this.#refuse('is neither a comment (after a %) nor a table. As code it may change the tables');
    }
  }

  /** Passes over the statement at hand from its start. Gives the names before its `=`, if it has one. */
  #skipStatement(): string[] | undefined {
    const scanner = Object.assign(this.#scanner, this.#start);
    const names: string[] = [];
    let assigns = false;
    let depth = 0;
    for (let spaced = true; scanner.next !== '' && (depth > 0 || !';,\n'.includes(scanner.next));) {
      const name = scanner.takeName();
      if (name !== undefined) {
        if (INDIRECT.has(name) && scanner.text[scanner.position - name.length - 1] !== '.') {
          this.#refuse('is code that may change the tables');
        }
        if (!assigns && names.length < LIMITS.columns) names.push(name);
      } else if (scanner.next === '"' || (scanner.next === "'" && (spaced || !this.#followsValue()))) {
        scanner.takeString();
      } else if (scanner.accept('([{')) depth++;
      else if (scanner.accept(')]}')) depth--;
      else if (depth === 0 && scanner.take(EQUALS)) assigns = true;
      else if (!scanner.take(/[=~<>!]=|\d+/y)) scanner.accept(scanner.next);
      spaced = scanner.skipBlanks();
    }
    if (depth !== 0) scanner.fail('the brackets of this statement do not match. Mend them.', this.#start.line);
    return assigns ? names : undefined;
  }

  /** After a value, `'` transposes; anywhere else it starts a string. */
  #followsValue(): boolean {
    return /[\w)\]}'.]/.test(this.#scanner.text.charAt(this.#scanner.position - 1));
  }
}

export function parseCase(text: string): CaseFile {
  return new CaseParser(text).parse();
}
