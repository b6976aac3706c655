import {
  quote,
  REGRET_TOLERANCE,
  type Bid,
  type NashBids,
  type NashCycle,
  type NashProgress,
  type NashRequest,
  type NashRound,
  type Scenario,
  type UnclearedMarket,
} from '@stackelgrid/model';
import { costBids } from '../bids.ts';
import { Deadline, type Hooks } from '../hooks.ts';
import { attemptsFor, type Attempt } from './attempts.ts';
import { closedCycle } from './cycle.ts';
import { Game, NO_GAIN, NoOutcome, type Profile } from './game.ts';
import { PriceWar } from './price-war.ts';

/** An attempt is given up after this many rounds in which the regret has not fallen by a tenth. */
const PATIENCE = { plain: 30, damped: 10 };
const MOST_ROUNDS_AN_ATTEMPT = 80;
const MOST_PROOFS = 4;

const passes = ({ regret }: Profile) => regret <= REGRET_TOLERANCE;

/** Among bids that pass, the bounds' slack says nothing, so the gain that is really left decides. */
function isBetter(profile: Profile, than: Profile): boolean {
  if (passes(profile) && passes(than)) return profile.gain < than.gain;
  return profile.regret === than.regret ? profile.gain <= than.gain : profile.regret < than.regret;
}

class Search {
  readonly rounds: NashRound[] = [];
  cycle: NashCycle | undefined;
  best: Profile | undefined;
  /** The firms that pass the test at `best` only because of how this program breaks a tie. */
  onTies: string[] = [];
  private readonly game: Game;
  private readonly deadline: Deadline;
  private readonly onProgress: Hooks<NashProgress>['onProgress'];

  constructor(game: Game, deadline: Deadline, onProgress: Hooks<NashProgress>['onProgress']) {
    [this.game, this.deadline, this.onProgress] = [game, deadline, onProgress];
  }

  private play(from: Bid[], attempt: number, step: number, restless?: readonly string[]): Profile {
    const bids = this.game.playRound(from, step, restless);
    let profile = this.game.assess(bids);
    // No firm found anything worth having, so all that is missing is time for the proof.
    for (let tries = 0; tries < MOST_PROOFS && profile.hurried && profile.gain <= REGRET_TOLERANCE; tries++) {
      profile = this.game.assess(bids, true);
    }
    this.rounds.push({ round: this.rounds.length + 1, attempt, step, bids, firms: profile.firms });
    if (!this.best || isBetter(profile, this.best)) this.best = profile;
    const relativeRegret = Number.isFinite(this.best.regret) ? this.best.regret : null;
    this.onProgress?.({ rounds: this.rounds.length, relativeRegret, seconds: this.deadline.seconds });
    return profile;
  }

  /** The tolerance on regret still lets bids be some percent off, so play on while that quickly gets nearer. */
  private sharpen(profile: Profile, attempt: number, step: number): void {
    while (profile.gain > NO_GAIN && !this.deadline.passed()) {
      const next = this.play(profile.bids, attempt, step);
      if (!passes(next) || next.gain > (1 - step / 2) * profile.gain) return;
      profile = next;
    }
  }

  /** Another clearing program may break a tie otherwise, so firms on one move to their best responses, which are not. */
  private leaveTies(attempt: number): void {
    const tied = this.best as Profile;
    this.onTies = this.game.firmsOnTies(tied);
    if (this.onTies.length === 0 || this.deadline.passed()) return;
    const moved = this.play(tied.bids, attempt, 1, this.onTies);
    if (passes(moved) && this.game.firmsOnTies(moved).length === 0) [this.best, this.onTies] = [moved, []];
    else this.best = tied;
  }

  run(attempts: readonly Attempt[]): void {
    try {
      for (const [index, attempt] of attempts.entries()) {
        this.attempt(index + 1, attempt);
        if (this.deadline.passed() || (this.best && passes(this.best))) return;
      }
    } catch (error) {
      // The rounds that had ended still make a result.
      if (!(error instanceof NoOutcome && error.outcome.status === 'time_limit' && this.best)) throw error;
    }
  }

  private attempt(attempt: number, { start, step }: Attempt): void {
    const first = this.rounds.length;
    const patience = step === 1 ? PATIENCE.plain : PATIENCE.damped;
    const war = new PriceWar(this.game.units);
    let bids = start ?? this.best?.bids ?? [];
    for (let [round, least, idle] = [0, Infinity, 0]; round < MOST_ROUNDS_AN_ATTEMPT && idle < patience; round++) {
      const profile = this.play(bids, attempt, step);
      if (passes(profile)) {
        this.sharpen(profile, attempt, step);
        return this.leaveTies(attempt);
      }
      const loop = closedCycle(this.rounds.slice(first));
      if (step === 1 && !profile.hurried) this.cycle ??= loop;
      const stuck = profile.bids.every(({ bid }, index) => bid === bids[index].bid);
      if (loop || stuck || this.deadline.passed()) return;
      [least, idle] = profile.regret < 0.9 * least ? [profile.regret, 0] : [least, idle + 1];
      bids = war.next(bids, profile.bids);
    }
  }
}

const tieWarning = (firm: string) =>
  `The profit of firm ${quote(firm)} rests on a tie. If the operator breaks it otherwise, the firm earns less, and ` +
  'these bids may be no equilibrium.';

function verdict(
  { cycle, rounds, onTies }: Search,
  best: Profile,
  cutShort: boolean,
): Pick<NashBids, 'status' | 'cycle' | 'warnings'> {
  if (passes(best)) return { status: 'equilibrium', cycle: null, warnings: onTies.map(tieWarning) };
  const shown = 'These are the bids of least regret; they are not proven to be an equilibrium.';
  const circle =
    cycle && `Best responses go round in a circle: round ${cycle.lastRound} repeats round ${cycle.firstRound}.`;
  const fruitless = 'Damping and restarts found no equilibrium, which does not prove that there is none.';
  let findings = [circle ?? 'Best responses did not settle, though they never came full circle.', fruitless];
  if (cutShort) findings = [`The search was cut short in round ${rounds.length}.`, ...(circle ? [circle] : [])];
  else if (best.gain <= REGRET_TOLERANCE) {
    findings = ['No firm has bids that surely pay more, but one may gain if the operator breaks a tie its way.'];
  }
  return {
    status: cutShort ? 'time_limit' : 'cycle',
    cycle: cycle ?? null,
    warnings: [[...findings, shown].join(' ')],
  };
}

/** Iterates proven best responses. Only the firms' regrets make an equilibrium, never a coming to rest. */
export function findEquilibrium(
  scenario: Scenario,
  { firms, timeLimit, seed }: NashRequest & { firms: string[] },
  { onProgress, shouldStop, helpers }: Hooks<NashProgress>,
): NashBids | UnclearedMarket {
  const deadline = new Deadline(timeLimit, shouldStop);
  const game = new Game(scenario, firms, deadline, helpers);
  const search = new Search(game, deadline, onProgress);
  try {
    const competitive = game.clear(costBids(game.units));
    search.run(attemptsFor(game.units, seed));
    const best = search.best as Profile;
    const { bids, clearing } = best;
    const { rounds } = search;
    return {
      ...verdict(search, best, deadline.passed() || best.hurried),
      bids,
      firms: best.firms,
      rounds,
      clearing,
      competitive,
      seconds: deadline.seconds,
    };
  } catch (error) {
    if (!(error instanceof NoOutcome)) throw error;
    return { ...error.outcome, warnings: [], seconds: deadline.seconds };
  }
}
