import { arrange } from './arrange.ts';
import type { Graph } from './seed.ts';

addEventListener('message', ({ data }: MessageEvent<Graph>) => postMessage(arrange(data)));
