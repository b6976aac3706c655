export { PivotMatrix } from './pivot-matrix.ts';
export { seededRandom } from './random.ts';
export { addScaled, clamp, typicalSize } from './vectors.ts';
