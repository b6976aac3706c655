import type { Point } from './geometry.ts';

const CELL = 4;
const LABEL_HEIGHT = 12;

const DIRECTIONS = [0, 4, 2, 6, 7, 1, 5, 3].map((eighth) => (eighth * Math.PI) / 4);

/** Keeps labels off symbols and off each other, and where it can off lines, on a coarse grid of the screen. */
export class LabelSpace {
  /** 0 is free, 1 holds a line, and 2 is taken. */
  private readonly cells: Uint8Array;
  private readonly columns: number;
  private readonly rows: number;

  constructor(width: number, height: number) {
    // One cell short, so that rounding never lets a label pass the edge.
    this.columns = Math.floor(width / CELL) - 1;
    this.rows = Math.floor(height / CELL) - 1;
    this.cells = new Uint8Array(Math.max(0, this.columns * this.rows));
  }

  /** Visits the cells under a box; −1 stands for one that is off screen. */
  private cover({ x, y }: Point, width: number, height: number, visit: (cell: number) => void): void {
    for (let row = Math.round((y - height / 2) / CELL); row < Math.round((y + height / 2) / CELL); row++) {
      for (let column = Math.round((x - width / 2) / CELL); column < Math.round((x + width / 2) / CELL); column++) {
        visit(row < 0 || row >= this.rows || column < 0 || column >= this.columns ? -1 : row * this.columns + column);
      }
    }
  }

  take(centre: Point, width: number, height = width): void {
    this.cover(centre, width, height, (cell) => cell >= 0 && (this.cells[cell] = 2));
  }

  addLine(a: Point, b: Point): void {
    const steps = Math.min(500, Math.hypot(b.x - a.x, b.y - a.y) / CELL);
    for (let step = 0; step < steps; step++) {
      const point = { x: a.x + ((b.x - a.x) * step) / steps, y: a.y + ((b.y - a.y) * step) / steps };
      this.cover(point, CELL, CELL, (cell) => cell >= 0 && (this.cells[cell] ||= 1));
    }
  }

  /** Takes the clearest place for a label around a symbol, and returns its centre; `null` if none is free. */
  place({ x, y }: Point, radius: number, width: number): Point | null {
    let [best, leastClutter]: [Point | null, number] = [null, Infinity];
    for (const angle of DIRECTIONS) {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const centre = {
        x: x + (radius + 4) * cos + (Math.round(cos) * width) / 2,
        y: y + (radius + 4) * sin + (Math.round(sin) * LABEL_HEIGHT) / 2,
      };
      let clutter = 0;
      this.cover(centre, width, LABEL_HEIGHT, (cell) => {
        clutter += cell < 0 || this.cells[cell] === 2 ? Infinity : this.cells[cell];
      });
      if (clutter < leastClutter) [best, leastClutter] = [centre, clutter];
      if (clutter === 0) break;
    }
    if (best) this.take(best, width + 6, LABEL_HEIGHT + 2);
    return best;
  }
}
