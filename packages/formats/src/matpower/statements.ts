import { CaseError } from '../importing.ts';
import { LIMITS } from '../limits.ts';
import { Arithmetic } from './arithmetic.ts';
import { INDEX_FUNCTIONS } from './constants.ts';
import { rowsOf, simplest, type Row, type Value } from './matrices.ts';
import { Scanner } from './scanner.ts';
import { readMatrix, readStrings } from './values.ts';

const TABLES = ['bus', 'gen', 'branch', 'gencost', 'dcline', 'dclinecost', 'switch', 'if.map', 'if.lims'] as const;
const LABELS = ['bus_name', 'gen_name', 'genfuel'] as const;
type TableName = (typeof TABLES)[number];
/** What the function of a version 1 case returns. Without costs it ends after the branches. */
const VERSION_1_OUTPUTS = ['baseMVA', 'bus', 'gen', 'branch', 'areas', 'gencost'];

/** What a case file states, before any of it is interpreted. */
export interface CaseFile {
  functionName?: string;
  /** The comments above the first field, which hold the data's credit. */
  header: string;
  version?: { line: number; value: string };
  baseMva?: { line: number; value: number };
  tables: Partial<Record<TableName, Row[]>>;
  names: Partial<Record<(typeof LABELS)[number], string[][]>>;
  /** The line of each further field that is set to something. */
  otherFields: Map<string, number>;
}

const FUNCTION = /[ \t]+(\[[\w, \t]*\]|[A-Za-z]\w*)[ \t]*=[ \t]*([^\s(%#;,]+)(?:[ \t]*\([^)\n]*\))?/y;
const EQUALS = /=(?!=)/y;
const SKIPPED_OUTPUT = /~(?!=)/y;
const EMPTY = /(?:\[[ \t]*\]|\{[ \t]*\})(?=[ \t]*(?:[;,%\n]|$))/y;
const SWITCHED_ON = /=[ \t]*toggle_(?:dcline|iflims)\(\w+,[ \t]*'on'\)/y;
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

/** Works out the assignments of a case file, and refuses whatever else could change them. Nothing is executed. */
class CaseParser {
  readonly #scanner: Scanner;
  readonly #arithmetic: Arithmetic;
  readonly #file: CaseFile = { header: '', tables: {}, names: {}, otherFields: new Map() };
  #struct = 'mpc';
  /** In a version 1 case, the field that each variable stands for. */
  #outputs = new Map<string, string>();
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
      else if (name !== undefined && this.#outputs.has(name)) this.#readField(this.#outputs.get(name) ?? name, name);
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

  #readFunctionLine(): void {
    const scanner: Scanner = this.#scanner;
    const [, returned = '', name] = scanner.take(FUNCTION)?.match(FUNCTION.source) ?? [];
    const outputs = returned.match(/\w+/g) ?? [];
    this.#file.functionName = name;
    if (outputs.length === 1) this.#struct = outputs[0];
    else if (outputs.length >= 4 && outputs.length <= VERSION_1_OUTPUTS.length) {
      this.#file.version = { line: scanner.line, value: '1' };
      const fieldOf = (output: string, at: number) =>
        at === 4 && output === 'gencost' ? output : VERSION_1_OUTPUTS[at];
      this.#outputs = new Map(outputs.map((output, at) => [output, fieldOf(output, at)]));
    } else {
      scanner.fail(
        'this does not start a case. Write "function mpc = name" or, for version 1, ' +
          '"function [baseMVA, bus, gen, branch, areas, gencost] = name".',
      );
    }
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
    scanner.skipBlanks();
    const field = scanner.accept('.') ? scanner.takePath() : undefined;
    if (field === undefined) {
      const harmless = scanner.take(this.#hasFields ? SWITCHED_ON : /=[ \t]*struct(?:\(\))?/y);
      if (harmless && this.#atStatementEnd()) return;
      if (!this.#hasFields && scanner.take(/=[ \t]*\[/y)) {
        scanner.fail('the file holds one matrix, such as a table of changes, and is no case. Give the case itself.');
      }
      this.#refuse('is code that changes the case');
    }
    if (this.#outputs.size > 0) this.#refuse('sets a field, but the function returns tables');
    this.#readField(field, `${this.#struct}.${field}`);
  }

  /** `variable` is how the file writes the field. */
  #readField(field: string, variable: string): void {
    const scanner = this.#scanner;
    if (!this.#hasFields) this.#file.header = scanner.text.slice(0, this.#start.position);
    this.#hasFields = true;
    const label = LABELS.find((name) => name === field);
    if (label) this.#readNames(label);
    else if (field === 'version' || field === 'baseMVA' || TABLES.some((table) => table === field)) {
      if (!this.#readValue(field, variable) || !this.#atStatementEnd()) {
        this.#refuse(`is code that changes ${variable} by more than arithmetic on numbers that are there`);
      }
    } else {
      const isEmpty = scanner.takeEquals() && scanner.take(EMPTY);
      const [first] = field.split('.');
      if (field === 'if' && !isEmpty) this.#refuse(`is code that changes ${variable}`);
      if (field === 'if') Object.assign(this.#file.tables, { 'if.map': [], 'if.lims': [] });
      if (!isEmpty) this.#file.otherFields.set(first === 'if' ? field : first, this.#start.line);
      this.#skipStatement();
    }
  }

  #readValue(field: string, variable: string): boolean {
    const scanner = this.#scanner;
    const { line, position } = scanner;
    const isWhole = scanner.takeEquals();
    if (isWhole && field === 'version' && (scanner.next === "'" || scanner.next === '"')) {
      this.#file.version = { line, value: scanner.takeString() };
      return true;
    }
    let value: Value | undefined;
    if (isWhole && scanner.accept('[')) {
      value = simplest(readMatrix(scanner, () => this.#arithmetic.read(true), variable));
    } else {
      Object.assign(scanner, { line, position }).skipBlanks();
      value = this.#arithmetic.readAssignment(variable);
    }
    if (value === undefined) return false;
    this.#arithmetic.variables.set(variable, value);
    const table = TABLES.find((name) => name === field);
    if (table) this.#file.tables[table] = rowsOf(value, line);
    else if (typeof value !== 'number') return false;
    else if (field === 'version') this.#file.version = { line, value: String(value) };
    else this.#file.baseMva = { line, value };
    return true;
  }

  /** Names change no result, so a list that cannot be read is passed over like any further field. */
  #readNames(field: keyof CaseFile['names']): void {
    const scanner = this.#scanner;
    const names = scanner.takeEquals() && scanner.accept('{[') ? readStrings(scanner) : undefined;
    this.#file.names[field] = this.#atStatementEnd() ? names : undefined;
    if (this.#file.names[field]) return;
    this.#file.otherFields.set(field, this.#start.line);
    this.#skipStatement();
  }

  /** The value of an assignment to one of the file's own variables. It matters only if a table uses it. */
  #tryAssignment(name: string): Value | undefined {
    try {
      const value = this.#arithmetic.readAssignment(name);
      return this.#atStatementEnd() ? value : undefined;
    } catch (error) {
      if (error instanceof CaseError && !this.#arithmetic.isSpent) return undefined;
      throw error;
    }
  }

  #readOtherStatement(name: string | undefined): void {
    const { variables } = this.#arithmetic;
    if (name !== undefined && KEYWORDS.has(name)) this.#refuse('is code that may change the tables');
    const value = name === undefined ? undefined : this.#tryAssignment(name);
    const { targets, source } = this.#skipStatement();
    if (targets && name !== undefined) variables.set(name, value);
    else if (targets) {
      if (targets.some((target) => target === this.#struct || this.#outputs.has(target))) {
        this.#refuse('is code that changes the case');
      }
      const constants = INDEX_FUNCTIONS.get(source.replace(/\(\)$/, ''));
      targets.forEach((target, at) => variables.set(target, constants?.[at]?.[1]));
    } else if (name === 'define_constants') {
      for (const [constant, column] of [...INDEX_FUNCTIONS.values()].flat()) variables.set(constant, column);
    } else if (!HARMLESS_COMMANDS.has(name ?? '') && (this.#hasFields || (name !== 'clear' && name !== 'close'))) {
      this.#refuse('is neither a comment (after a %) nor a table. As code it may change the tables');
    }
  }

  /** Passes over the statement at hand from its start. Gives the names before its `=`, if it has one, and the code after. */
  #skipStatement(): { targets?: string[]; source: string } {
    const scanner = Object.assign(this.#scanner, this.#start);
    const names: string[] = [];
    let sourceStart: number | undefined;
    let end = scanner.position;
    let depth = 0;
    for (let spaced = true; scanner.next !== '' && (depth > 0 || !';,\n'.includes(scanner.next));) {
      const name = scanner.takeName();
      if (name !== undefined) {
        if (INDIRECT.has(name) && scanner.text[scanner.position - name.length - 1] !== '.') {
          this.#refuse('is code that may change the tables');
        }
        if (sourceStart === undefined && names.length < LIMITS.columns) names.push(name);
      } else if (scanner.next === '"' || (scanner.next === "'" && (spaced || !this.#followsValue()))) {
        scanner.takeString();
      } else if (scanner.accept('([{')) depth++;
      else if (scanner.accept(')]}')) depth--;
      else if (depth === 0 && scanner.take(EQUALS)) sourceStart ??= scanner.position;
      else if (sourceStart === undefined && names.length < LIMITS.columns && scanner.take(SKIPPED_OUTPUT))
        names.push('~');
      else if (!scanner.take(/[=~<>!]=|\d+/y)) scanner.accept(scanner.next);
      end = scanner.position;
      spaced = scanner.skipBlanks();
    }
    if (depth !== 0) scanner.fail('the brackets of this statement do not match. Mend them.', this.#start.line);
    return sourceStart === undefined
      ? { source: '' }
      : { targets: names, source: scanner.text.slice(sourceStart, end).trim() };
  }

  /** After a value, `'` transposes; anywhere else it starts a string. */
  #followsValue(): boolean {
    return /[\w)\]}'.]/.test(this.#scanner.text.charAt(this.#scanner.position - 1));
  }
}

export function parseCase(text: string): CaseFile {
  return new CaseParser(text).parse();
}
