// Loaded when the first chart is drawn, and with these marks alone.
export { areaY, dot, line, plot, pointer, rectX, tip } from '@observablehq/plot';
