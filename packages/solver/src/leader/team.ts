import type { Scenario } from '@stackelgrid/model';
import type { Scales } from '../network/rescale.ts';
import { decisionsOn, pathOf, type Decision } from './decisions.ts';
import type { Lessons, Search } from './search.ts';
import type { AssuredOffers } from './ties.ts';

/** What a helper needs to set up its own search. */
export interface HelperTask {
  scenario: Scenario;
  firm: string;
  gap: number;
  seed: number;
  scales?: Scales;
}

/** What one search tells another. Nodes that it hands over are the receiver's from then on. */
export interface Letter {
  nodes: { decisions: Decision[]; bound: number }[];
  lessons: Lessons;
  best: AssuredOffers;
  promised: number;
  /** The sender's state, after it handed over `nodes` and read `received` letters. */
  received: number;
  openCount: number;
  openBound: number;
  closedBound: number;
  nodesSolved: number;
}

/** A line to a search on another thread. Letters arrive in order. */
export interface Channel {
  send(letter: Letter): void;
  /** The next letter, waiting up to `milliseconds` for one. Throws if the other end has failed. */
  receive(milliseconds: number): Letter | undefined;
  close(): void;
}

/** Starts a helper on another thread. */
export type StartHelper = (task: HelperTask) => Channel;

/** Milliseconds between letters that carry nothing urgent. */
const LETTER_INTERVAL = 20;
const MOST_NODES_A_LETTER = 8;
/** Nodes go to a partner whose highest bound lies this share of the gap lower. */
const IMBALANCE = 0.1;

/** One search's dealings with another: it passes on bids and lessons, and nodes where the other has too few good ones. */
export class Partner {
  readonly channel: Channel;
  /** To go out with the next letter. */
  lessons: Lessons = { conflicts: [], rates: [] };
  latest: Letter | undefined;
  private readonly search: Search;
  private received = 0;
  private sent = 0;
  private sentAt = -Infinity;
  private saidIdle = false;
  /** The last letter that carried nodes, and their highest bound, while the partner's state does not yet count them. */
  private handover: { letter: number; bound: number } | undefined;

  constructor(search: Search, channel: Channel) {
    this.search = search;
    this.channel = channel;
  }

  /** No bids in the partner's part of the tree earn more. */
  get bound(): number {
    const { openBound = -Infinity, closedBound = -Infinity } = this.latest ?? {};
    return Math.max(openBound, closedBound, this.handover?.bound ?? -Infinity);
  }

  get isBusy(): boolean {
    return this.handover !== undefined || (this.latest?.openCount ?? 0) > 0;
  }

  /** Reads what has arrived, and returns its lessons. */
  read(milliseconds: number): Lessons[] {
    const { search } = this;
    const lessons: Lessons[] = [];
    for (let letter = this.channel.receive(milliseconds); letter; letter = this.channel.receive(0)) {
      this.received++;
      this.latest = letter;
      if (this.handover && letter.received >= this.handover.letter) this.handover = undefined;
      if (letter.nodes.length > 0) this.saidIdle = false;
      for (const { decisions, bound } of letter.nodes) search.frontier.add({ path: pathOf(decisions), bound });
      search.incumbent.accept(letter.best, letter.promised);
      search.adopt(letter.lessons);
      lessons.push(letter.lessons);
    }
    return lessons;
  }

  /** Sends a letter if one is due. */
  write(): void {
    const { frontier, incumbent } = this.search;
    const nodes = this.nodesToHandOver();
    const isIdle = frontier.size === 0;
    if (nodes.length === 0 && (this.saidIdle || !isIdle) && performance.now() < this.sentAt + LETTER_INTERVAL) return;
    this.sent++;
    if (nodes.length > 0) this.handover = { letter: this.sent, bound: nodes[0].bound };
    this.channel.send({
      nodes,
      lessons: this.lessons,
      best: incumbent.best,
      promised: incumbent.promised,
      received: this.received,
      openCount: frontier.size,
      openBound: frontier.openBound,
      closedBound: frontier.closedBound,
      nodesSolved: this.search.nodes,
    });
    this.lessons = { conflicts: [], rates: [] };
    this.sentAt = performance.now();
    this.saidIdle = isIdle;
  }

  private nodesToHandOver(): Letter['nodes'] {
    const { frontier, incumbent } = this.search;
    const { latest } = this;
    if (!latest || this.handover) return [];
    const lead = frontier.openBound - latest.openBound;
    if (latest.openCount > 0 && !(lead > IMBALANCE * (frontier.openBound - incumbent.promised))) return [];
    const count = Math.min(MOST_NODES_A_LETTER, Math.floor(frontier.size / 2), Math.ceil(frontier.size / 8));
    const highest = Array.from({ length: 2 * count }, () => frontier.takeWaiting()).filter(
      (node) => node !== undefined,
    );
    // Every other node stays, the highest first: handed on, it could pass back and forth and never be solved.
    const kept = highest.filter((_, place) => place % 2 === 0);
    for (const node of kept) frontier.add(node);
    return highest
      .filter((node) => !kept.includes(node))
      .map(({ path, bound }) => ({ decisions: decisionsOn(path), bound }));
  }
}

/** Exchanges letters with every partner, and passes each one's lessons on to the others. Waits briefly if idle. */
export function confer(search: Search, partners: readonly Partner[]): void {
  const share = (lessons: Lessons, source?: Partner) => {
    for (const partner of partners) {
      if (partner === source) continue;
      for (const conflict of lessons.conflicts) partner.lessons.conflicts.push(conflict);
      for (const rate of lessons.rates) partner.lessons.rates.push(rate);
    }
  };
  if (search.lessons) share(search.lessons);
  search.lessons = { conflicts: [], rates: [] };
  for (const partner of partners) {
    for (const lessons of partner.read(search.frontier.size === 0 ? 1 : 0)) share(lessons, partner);
    partner.write();
  }
}
