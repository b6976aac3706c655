import { InputError } from '@stackelgrid/model';
// This build sees only its own memory, so a link within a file cannot reach the disk.
import { File, ready } from 'h5wasm';
import { parentPort, workerData } from 'node:worker_threads';
import type { Reply } from './netcdf.ts';
import { NetcdfVariables } from './netcdf-variables.ts';

const library = await ready;

function read(bytes: Uint8Array): Reply {
  try {
    library.activate_throwing_error_handler();
    library.FS.writeFile('/network.nc', bytes);
    return { source: new NetcdfVariables(new File('/network.nc', 'r')).source() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    return {
      refusal:
        'The netCDF file is damaged or cut short, or is compressed with other than zlib. Export or send it again.',
    };
  }
}

parentPort?.postMessage(read(workerData as Uint8Array));
