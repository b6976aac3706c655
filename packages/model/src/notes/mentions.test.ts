import { expect, test } from 'vitest';
import { findMentions, mentionedIn, peopleBeginningWith, rewriteMentions } from './mentions.ts';

const PEOPLE = [
  { name: 'Grid Analyst', email: 'grid@example.org' },
  { name: 'Grid', email: 'short@example.org' },
  { name: 'Éditeur (C++)', email: 'editor@example.org' },
  { name: 'Twin', email: 'one@example.org' },
  { name: 'twin', email: 'two@example.org' },
  { name: 'grid@example.org', email: 'impostor@example.org' },
];
const boxes = (people) => people.map(({ email }) => email.split('@')[0]);

test.each([
  ['@Grid Analyst, see this', ['grid']],
  ['(@grid\u00a0analyst)', ['grid']],
  ['@Grid Analysts', ['short']],
  ['Ask @Grid.', ['short']],
  ['**@Grid**’s turn, and @GRID@example.org.', ['short', 'grid']],
  ['@éditeur (c++) and @editor@example.org', ['editor']],
  ['cc@one@example.org', ['one']],
  ['@Twin', []],
  ['@Gridlock, someone@Grid, grid@example.org, @grid@example.org.uk', []],
  ['`@Grid` and\n```\n@Grid\n```', []],
])('%j reaches %j', (body, reached) => {
  expect(boxes(mentionedIn(body, PEOPLE))).toEqual(reached);
});

test('what reaches nobody is found, so that its author can be warned', () => {
  const body = '@Twin, @Nobody. 5 MW @ 30, a@example.org, @gone@example.org!';
  expect(findMentions(body, PEOPLE).map(({ start, end, people }) => [body.slice(start, end), people.length])).toEqual([
    ['@Twin', 2],
    ['@Nobody', 0],
    ['@gone@example.org', 0],
  ]);
});

test('only mentions that reach someone are rewritten', () => {
  expect(rewriteMentions('@grid analyst: ask @Twin or @Grid.', PEOPLE, ({ email }) => `@${email}`)).toBe(
    '@grid@example.org: ask @Twin or @short@example.org.',
  );
});

test.each([
  ['ana', ['grid']],
  ['grid a', ['grid']],
  ['edi', ['editor']],
  ['tw', ['one', 'two']],
  ['example', []],
  ['rid', []],
])('@%s suggests %j', (typed, suggested) => {
  expect(boxes(peopleBeginningWith(typed, PEOPLE))).toEqual(suggested);
});
