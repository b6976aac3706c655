import { InputError } from '@stackelgrid/model';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { isHdf5 } from './detect.ts';
import type { Source } from './source.ts';

/** An error loses its class on the way out of a thread, so a refusal comes as data. */
export type Reply = { source: Source } | { refusal: string };

const MOST_SECONDS = 30;
const MOST_MEGABYTES = 1024;

/** The HDF5 library is C, which a damaged file can stop or send in circles, so it gets a thread of its own. */
export async function netcdfSource(bytes: Uint8Array): Promise<Source> {
  if (!isHdf5(bytes)) {
    throw new InputError(
      'The file is in netCDF 3, and only netCDF 4 is read. Install netCDF4 beside PyPSA and export it again.',
    );
  }
  const thread = new Worker(new URL('./netcdf.thread.ts', import.meta.url), {
    workerData: bytes,
    // A caller's flags, such as --input-type, could keep the thread from starting.
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES },
    // The library reports faults at length on the console.
    stdout: true,
    stderr: true,
  });
  try {
    const [reply] = (await once(thread, 'message', { signal: AbortSignal.timeout(MOST_SECONDS * 1000) })) as [Reply];
    if ('refusal' in reply) throw new InputError(reply.refusal);
    return reply.source;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ABORT_ERR' && code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    const limit = code === 'ABORT_ERR' ? `${MOST_SECONDS} s` : `${MOST_MEGABYTES} MB of memory`;
    throw new InputError(
      `The netCDF file needs more than ${limit}, the limit. It may be damaged: export it again, or with fewer snapshots.`,
    );
  } finally {
    void thread.on('error', () => undefined).terminate();
  }
}
