import { setTimeout as sleep } from 'node:timers/promises';
import { METRICS_TOKEN } from './deployment.ts';

const SAMPLES = 6;

/** The heap is read just after a collection, which `collect-on-signal.ts` does, so it holds only what is in use. */
async function memoryOf(service) {
  const collections = () => service.output.stdout.split('Collected').length;
  const before = collections();
  process.kill(service.pid, 'SIGUSR2');
  while (collections() === before) await sleep(20);
  const live = Number(service.output.stdout.trim().split(' ').at(-1));
  const response = await fetch(`${service.url}/metrics`, { headers: { authorization: `Bearer ${METRICS_TOKEN}` } });
  const resident = Number(/^process_resident_memory_bytes (\d+)/m.exec(await response.text())[1]);
  return { live, resident };
}

/** A leak shows in the live heap. Resident memory also holds the collector's spare room, which grows to a limit. */
export async function watchMemory({ servers, workers }, seconds) {
  const table = {};
  const start = performance.now();
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const due = (sample * seconds) / SAMPLES;
    await sleep(Math.max(0, start + due * 1000 - performance.now()));
    const row = (table[`${Math.round(due)} s`] = {});
    for (const [name, services] of Object.entries({ servers, workers })) {
      const readings = [];
      for (const service of services) readings.push(await memoryOf(service));
      for (const kind of ['live', 'resident']) {
        row[`${name}, ${kind} MB`] = readings.map((reading) => Math.round(reading[kind] / 2 ** 20)).join(', ');
      }
    }
  }
  return table;
}
