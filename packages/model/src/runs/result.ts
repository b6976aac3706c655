import type {
  Bid,
  ClearingProgress,
  ClearingResult,
  FirmResult,
  LeaderProgress,
  LeaderResult,
  NashProgress,
  NashResult,
  ResultBase,
} from '../results/index.ts';
import type { SingleRunRequest, StudyParameter } from './request.ts';

export type SingleRunResult =
  ({ kind: 'clearing' } & ClearingResult) | ({ kind: 'leader' } & LeaderResult) | ({ kind: 'nash' } & NashResult);

export interface StudyPoint {
  /** From 0. */
  index: number;
  /** For people: the value, the hour, the firm or the method. */
  label: string;
  /** `null` in a study of `leader` or `method`. */
  value: number | null;
}

/**
 * One point's line of a study's table. A figure is `null` where the point has none. As in a clearing, money is the
 * expected total over the horizon, and MW are means.
 */
export interface StudyRow extends StudyPoint {
  /** The status of the point's result; `failed` if it has none, `skipped` if the study was stopped before it. */
  status: SingleRunResult['status'] | 'failed' | 'skipped';
  /** Why the point has no figures. */
  reason: string | null;
  /** The leader's profit, or that of all the firms of a Nash run. */
  profit: number | null;
  bound: number | null;
  /** What consumers pay for each MWh. */
  meanPrice: number | null;
  /** Over the buses that power passes through, in all periods and outcomes. */
  lowestPrice: number | null;
  highestPrice: number | null;
  /** MW served. */
  demand: number | null;
  shed: number | null;
  cost: number | null;
  consumerPayment: number | null;
  congestionRent: number | null;
  welfare: number | null;
  /** Against the point's competitive outcome. */
  welfareLoss: number | null;
  bids: Bid[];
  firms: FirmResult[];
  warnings: string[];
  seconds: number;
}

/** Sums over the hours of a load profile, in MWh and $. */
export interface StudyTotals {
  demand: number;
  shed: number;
  cost: number;
  consumerPayment: number;
  welfare: number;
  /** `null` for clearings. */
  profit: number | null;
  welfareLoss: number | null;
}

export interface StudyResult extends ResultBase {
  /** `partial`: some point has no figures. */
  status: 'complete' | 'partial';
  runKind: SingleRunRequest['kind'];
  parameter: StudyParameter;
  elementId: string | null;
  rows: StudyRow[];
  /** Only for a complete load profile. */
  totals: StudyTotals | null;
}

export type RunResult = SingleRunResult | ({ kind: 'study' } & StudyResult);

interface StudyProgress {
  done: number;
  total: number;
  seconds: number;
}

export type RunProgress =
  | ({ kind: 'clearing' } & ClearingProgress)
  | ({ kind: 'leader' } & LeaderProgress)
  | ({ kind: 'nash' } & NashProgress)
  | ({ kind: 'study' } & StudyProgress);
