import type { RunProgress } from '@stackelgrid/model';
import type { Core } from '../core.ts';
import { notify } from '../live/hub.ts';
import { asJson, type Run } from './read.ts';

const SAVE_EVERY_MS = 200;
const MOST_SAMPLES = 120;

/** Keeps a run's progress for its chart: saved a few times a second, and thinned as the run grows long. */
export function trackProgress(core: Core, { id, scenarioId, studyId }: Pick<Run, 'id' | 'scenarioId' | 'studyId'>) {
  let samples: RunProgress[] = [];
  let spacing = 0;
  let timer: NodeJS.Timeout | undefined;
  let saving = Promise.resolve();

  async function save(): Promise<void> {
    await core.db.run.updateMany({ where: { id, state: 'RUNNING' }, data: { progress: asJson(samples) } });
    await notify(core.db, { topic: 'run', scenarioId: studyId === null ? scenarioId : undefined, runId: id });
  }

  function saveInTurn(): void {
    timer = undefined;
    saving = saving.then(save).catch(core.onError);
  }

  return {
    report(progress: RunProgress): void {
      // The last sample is always the newest; it stays only once it is far enough from the one before.
      const [before, last] = [samples.at(-2), samples.at(-1)];
      if (before && last && last.seconds - before.seconds < spacing) samples.pop();
      samples.push(progress);
      if (samples.length > MOST_SAMPLES) {
        samples = samples.filter((_, index) => index % 2 === 0);
        spacing = progress.seconds / samples.length;
      }
      timer ??= setTimeout(saveInTurn, SAVE_EVERY_MS);
    },

    samples: () => samples,

    /** The last samples are saved with the result. */
    stop: () => clearTimeout(timer),
  };
}
