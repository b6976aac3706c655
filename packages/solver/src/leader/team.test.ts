import { expect, test } from 'vitest';
import { Frontier } from './frontier.ts';
import { Partner } from './team.ts';

/** Two searches that only hold nodes, with the given bounds, and their dealings with each other. */
function pair(...boundsBySearch) {
  const inboxes = [[], []];
  return boundsBySearch.map((bounds, own) => {
    const frontier = new Frontier();
    for (const bound of bounds) frontier.add({ path: undefined, bound });
    const incumbent = { promised: 0, accept() {} };
    const channel = { send: (letter) => inboxes[1 - own].push(letter), receive: () => inboxes[own].shift() };
    return { frontier, partner: new Partner({ frontier, incumbent, nodes: 0, adopt() {} }, channel) };
  });
}

function talk({ partner }) {
  partner.read(0);
  partner.write();
}

test('the highest node stays where it is, so that it cannot pass back and forth unsolved', () => {
  const [first, second] = pair([100, 20, 19, 18, 17, 16], []);
  for (let round = 0; round < 10; round++) {
    talk(second);
    talk(first);
    expect(first.frontier.openBound).toBe(100);
  }
  talk(second);
  expect(second.frontier.size).toBeGreaterThan(0);
  expect(first.frontier.size + second.frontier.size).toBe(6);
});

test('a node counts towards the bound while it is on its way, and after it has arrived', () => {
  const [first, second] = pair([100, 90], []);
  talk(second);
  talk(first);
  expect([first.frontier.size, first.partner.bound, first.partner.isBusy]).toEqual([1, 90, true]);
  talk(second);
  talk(first);
  expect([second.frontier.size, first.partner.bound, first.partner.isBusy]).toEqual([1, 90, true]);
});
