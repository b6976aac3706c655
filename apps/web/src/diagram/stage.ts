import { pointer, select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { elementKey, type ElementRef } from '../lib/elements.ts';
import type { Point } from './geometry.ts';
import { paint } from './paint.ts';
import { readInks } from './pen.ts';
import type { BusShape, Scene } from './scene.ts';
import { fittingTransform, View, type Size } from './view.ts';

export interface StageContent {
  scene: Scene;
  selected: ElementRef | null;
  pins: ReadonlyMap<string, number> | undefined;
  /** In a page that scrolls, the wheel zooms only with Ctrl, or once the diagram has the focus. */
  inScrollingPage: boolean;
  onSelect(element: ElementRef | null): void;
  onHover(hover: { element: ElementRef; at: Point } | null): void;
  /** Present where buses may be dragged. */
  onMove?(busId: string, to: Point): void;
}

const PAN_KEYS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
/** Pixels between buses at which a found element can be read. */
const READABLE_ROOM = 80;

/** The canvas with its pan, zoom and pointer. It paints outside React, at most once a frame. */
export class Stage {
  private readonly canvas: HTMLCanvasElement;
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().clickDistance(4);
  private readonly resizes = new ResizeObserver(() => this.resize());
  private readonly listeners = new AbortController();
  private content: StageContent;
  private size: Size = { width: 0, height: 0 };
  private frame = 0;
  /** Until the user moves it, the view keeps the whole network in sight. */
  private following = true;
  private drag: { bus: BusShape; start: Point; moved: boolean } | null = null;

  constructor(canvas: HTMLCanvasElement, content: StageContent) {
    [this.canvas, this.content] = [canvas, content];
    this.zoom
      .filter((event: MouseEvent) => this.startsGesture(event))
      .on('zoom', ({ sourceEvent }: { sourceEvent: unknown }) => {
        if (sourceEvent) this.following = false;
        this.content.onHover(null);
        this.repaint();
      });
    select(canvas).call(this.zoom);
    const options = { signal: this.listeners.signal };
    canvas.addEventListener('pointerdown', (event) => this.press(event), options);
    canvas.addEventListener('pointermove', (event) => this.move(event), options);
    canvas.addEventListener('pointerup', () => this.release(), options);
    canvas.addEventListener('pointerleave', () => this.content.onHover(null), options);
    canvas.addEventListener('click', (event) => this.content.onSelect(this.elementUnder(event)), options);
    canvas.addEventListener('keydown', (event) => this.pressKey(event), options);
    this.resizes.observe(canvas);
    void document.fonts.ready.then(() => this.repaint());
  }

  dispose(): void {
    this.listeners.abort();
    this.resizes.disconnect();
    select(this.canvas).on('.zoom', null);
    cancelAnimationFrame(this.frame);
  }

  show(content: StageContent): void {
    const previous = this.content;
    this.content = content;
    if (content.scene !== previous.scene && this.following) this.fit();
    if (content.selected !== previous.selected) this.reveal();
    this.repaint();
  }

  fit(): void {
    const { k, x, y } = fittingTransform(this.content.scene, this.size);
    this.following = true;
    this.zoom.scaleExtent([k / 3, Math.max(3 * k, 600 / this.content.scene.spacing)]);
    this.zoom.transform(select(this.canvas), zoomIdentity.translate(x, y).scale(k));
  }

  zoomBy(factor: number): void {
    this.following = false;
    this.zoom.scaleBy(select(this.canvas), factor);
  }

  repaint(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const pen = this.canvas.getContext('2d');
      if (!pen || this.size.width === 0) return;
      const { selected, pins } = this.content;
      const density = this.canvas.width / this.size.width;
      pen.setTransform(density, 0, 0, density, 0, 0);
      paint({ pen, view: this.view(), inks: readInks(this.canvas), selected, pins });
    });
  }

  private view(): View {
    return new View(this.content.scene, zoomTransform(this.canvas), this.size);
  }

  private resize(): void {
    const first = this.size.width === 0;
    this.size = { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
    this.canvas.width = Math.round(this.size.width * devicePixelRatio);
    this.canvas.height = Math.round(this.size.height * devicePixelRatio);
    if (this.following) this.fit();
    if (first) this.reveal();
    this.repaint();
  }

  /** Brings the selected element into view, close enough to read, unless it is there already. */
  private reveal(): void {
    const { scene, selected } = this.content;
    const shape = selected && scene.byKey.get(elementKey(selected));
    const view = this.view();
    if (!shape || this.size.width === 0) return;
    const centre = view.centre(shape);
    if (view.sees(centre, centre, -8) && (view.showsDetail || scene.buses.length <= 100)) return;
    const current = zoomTransform(this.canvas);
    const [x, y] = current.invert([centre.x, centre.y]);
    const k = Math.max(current.k, READABLE_ROOM / scene.spacing);
    const target = zoomIdentity.translate(this.size.width / 2 - k * x, this.size.height / 2 - k * y).scale(k);
    this.following = false;
    this.zoom.transform(select(this.canvas), target);
  }

  private elementUnder(event: MouseEvent): ElementRef | null {
    const [x, y] = pointer(event, this.canvas);
    return this.view().elementAt({ x, y });
  }

  private startsGesture(event: MouseEvent): boolean {
    if (event.type !== 'wheel') return !event.button && !this.drag;
    return !this.content.inScrollingPage || event.ctrlKey || document.activeElement === this.canvas;
  }

  private press(event: PointerEvent): void {
    this.canvas.focus({ preventScroll: true });
    // From afar buses lie so close together that every pan would catch one.
    if (!this.content.onMove || event.button !== 0 || !this.view().showsDetail) return;
    const element = this.elementUnder(event);
    const bus = element && this.content.scene.byKey.get(elementKey(element));
    if (!bus || !('neighbours' in bus)) return;
    this.drag = { bus, start: { x: event.clientX, y: event.clientY }, moved: false };
    this.canvas.setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const [x, y] = pointer(event, this.canvas);
    if (this.drag) {
      const { bus, start } = this.drag;
      this.drag.moved ||= Math.hypot(event.clientX - start.x, event.clientY - start.y) > 4;
      if (!this.drag.moved) return;
      [bus.x, bus.y] = zoomTransform(this.canvas).invert([x, y]);
      this.following = false;
      this.content.onHover(null);
      this.repaint();
    } else if (event.buttons === 0) {
      const element = this.elementUnder(event);
      this.canvas.style.cursor = element ? 'pointer' : '';
      this.content.onHover(element && { element, at: { x, y } });
    }
  }

  private release(): void {
    const { drag } = this;
    this.drag = null;
    if (drag?.moved) this.content.onMove?.(drag.bus.element.id, { x: drag.bus.x, y: -drag.bus.y });
  }

  private pressKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = PAN_KEYS[event.key];
    if (pan) {
      const step = 60 / zoomTransform(this.canvas).k;
      this.following = false;
      this.zoom.translateBy(select(this.canvas), step * pan[0], step * pan[1]);
    } else if (event.key === '+' || event.key === '=') this.zoomBy(1.4);
    else if (event.key === '-') this.zoomBy(1 / 1.4);
    else if (event.key === '0') this.fit();
    else if (event.key === 'Escape') this.content.onSelect(null);
    else return;
    event.preventDefault();
  }
}
