import { quote } from '@stackelgrid/model';
import { CaseError } from '../importing.ts';

const BLANKS = /[ \t\f\v\u00a0]+/y;
const BLOCK_MARK = /[ \t]*[%#]([{}])[ \t]*$/my;
const NAME = /[A-Za-z]\w*/y;
const PATH = /[A-Za-z]\w*(?:\.[A-Za-z]\w*){0,8}/y;
const EQUALS = /=(?!=)/y;

/** Walks through MATLAB text, keeping count of lines. It knows blanks, comments, continuations and strings. */
export class Scanner {
  readonly text: string;
  position = 0;
  line = 1;

  constructor(text: string) {
    this.text = text.replace(/\r\n?/g, '\n');
  }

  /** The character at hand, or '' at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  fail(message: string, line = this.line): never {
    throw new CaseError(line, message);
  }

  /** The rest of the line from `start`, for a message. */
  excerpt(start = this.position): string {
    const text = this.text.slice(start, this.#lineEnd(start)).trim();
    return text === '' ? `the end of the ${start < this.text.length ? 'line' : 'file'}` : quote(text);
  }

  /** Takes what a sticky pattern matches here. The pattern must not match a line break. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return undefined;
    const start = this.position;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  takeName(): string | undefined {
    return this.take(NAME);
  }

  /** A name with its fields, such as `mpc.if.map`. */
  takePath(): string | undefined {
    return this.take(PATH);
  }

  /** Takes the `=` of an assignment, with the blanks around it. */
  takeEquals(): boolean {
    this.skipBlanks();
    if (!this.take(EQUALS)) return false;
    this.skipBlanks();
    return true;
  }

  /** Takes the character at hand if it is one of `characters`. */
  accept(characters: string): boolean {
    const { next } = this;
    if (next === '' || !characters.includes(next)) return false;
    if (next === '\n') this.line++;
    this.position++;
    return true;
  }

  /** Skips blanks, comments and continuations, up to a line break that counts. Says whether there were any. */
  skipBlanks(): boolean {
    const start = this.position;
    for (;;) {
      const { next } = this;
      if (next === ' ' || next === '\t') this.position++;
      else if (next === '%' || next === '#') this.#skipComment();
      else if (next === '.' && this.text.startsWith('...', this.position)) this.#skipContinuation();
      else if ((next > ' ' && next <= '~') || !this.take(BLANKS)) return this.position > start;
    }
  }

  /** Takes a string in single or double quotes, in which a doubled quote stands for one. */
  takeString(): string {
    const mark = this.next;
    const start = this.position + 1;
    for (let end = start; end < this.text.length && this.text[end] !== '\n'; end++) {
      if (this.text[end] !== mark) continue;
      if (this.text[++end] === mark) continue;
      this.position = end;
      return this.text.slice(start, end - 1).replaceAll(mark + mark, mark);
    }
    return this.fail(`the text ${this.excerpt()} has no closing quote. Add one.`);
  }

  #lineEnd(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  /** The bracket of a `%{` or `%}` that stands alone on the line at hand. */
  #blockMark(): string | undefined {
    BLOCK_MARK.lastIndex = this.position === 0 ? 0 : this.text.lastIndexOf('\n', this.position - 1) + 1;
    return BLOCK_MARK.exec(this.text)?.[1];
  }

  #skipComment(): void {
    const opened = this.line;
    let depth = this.text[this.position + 1] === '{' && this.#blockMark() === '{' ? 1 : 0;
    this.position = this.#lineEnd(this.position);
    while (depth > 0) {
      if (!this.accept('\n')) this.fail('the block comment that starts here has no end. Close it with %}.', opened);
      const mark = this.#blockMark();
      if (mark) depth += mark === '{' ? 1 : -1;
      this.position = this.#lineEnd(this.position);
    }
  }

  /** A continuation hides the rest of its line, and reaches across lines that hold only a comment. */
  #skipContinuation(): void {
    this.position = this.#lineEnd(this.position);
    while (this.accept('\n')) {
      this.take(BLANKS);
      if (this.next !== '%' && this.next !== '#') return;
      this.#skipComment();
    }
  }
}
