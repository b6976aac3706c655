import { useComputedColorScheme } from '@mantine/core';
import type { Scenario } from '@stackelgrid/model';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { elementTitle, type ElementRef } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { useSelection } from '../lib/url-state.ts';
import { IconButton } from '../ui/icon-button.tsx';
import { Empty, Loading } from '../ui/layout.tsx';
import styles from './diagram.module.css';
import { ElementSearch } from './element-search.tsx';
import { placesAfterMove, type Positions } from './layout/positions.ts';
import type { Point } from './geometry.ts';
import { usePositions } from './layout/use-positions.ts';
import { buildScene, type Overlay } from './scene.ts';
import { Stage, type StageContent } from './stage.ts';

interface Props {
  scenarioId: string;
  scenario: Scenario;
  overlay: Overlay;
  legend: ReactNode;
  pins?: ReadonlyMap<string, number>;
  tools?: ReactNode;
  inScrollingPage?: boolean;
  /** The lines of the tip over an element. */
  describe?(element: ElementRef): string[];
  /** Called with the places to keep after a bus has been dragged. */
  onMove?(positions: Positions): void;
}

function useStage(content: StageContent | null) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const stage = useRef<Stage | null>(null);
  const scheme = useComputedColorScheme();
  useEffect(() => {
    if (!content || !canvas.current) return;
    stage.current ??= new Stage(canvas.current, content);
    stage.current.show(content);
  }, [content, scheme]);
  useEffect(
    () => () => {
      stage.current?.dispose();
      stage.current = null;
    },
    [],
  );
  return { canvas, stage };
}

function Tip({ at, bounds, title, lines }: { at: Point; bounds: HTMLElement; title: string; lines: string[] }) {
  const { clientWidth: width, clientHeight: height } = bounds;
  const style = {
    ...(at.x < width / 2 ? { left: at.x + 14 } : { right: width - at.x + 14 }),
    ...(at.y < height / 2 ? { top: at.y + 14 } : { bottom: height - at.y + 14 }),
  };
  return (
    <div className={styles.tip} style={style}>
      <strong>{title}</strong>
      {lines.map((line) => (
        <div key={line}>{line}</div>
      ))}
    </div>
  );
}

/** The one-line diagram. It fills its parent, and shares the page's selection. */
export function Diagram(props: Props) {
  const { scenario, overlay, pins, inScrollingPage = false, onMove } = props;
  const { selected, select } = useSelection();
  const { positions, error } = usePositions(props.scenarioId, scenario);
  const [hover, setHover] = useState<{ element: ElementRef; at: Point } | null>(null);
  const scene = useMemo(() => positions && buildScene(scenario, positions, overlay), [scenario, positions, overlay]);
  const content = useMemo((): StageContent | null => {
    const move =
      onMove && ((busId: string, to: Point) => onMove(placesAfterMove(scenario, positions ?? new Map(), busId, to)));
    return scene && { scene, selected, pins, inScrollingPage, onSelect: select, onHover: setHover, onMove: move };
  }, [scene, scenario, positions, selected, select, pins, inScrollingPage, onMove]);
  const { canvas, stage } = useStage(content);
  const size = `${count(scenario.buses.length, 'bus', 'buses')} and ${count(scenario.lines.length, 'line')}`;
  return (
    <div className={styles.diagram}>
      <div className={styles.tools}>
        <ElementSearch scenario={scenario} onFind={select} />
        {props.tools}
        <IconButton label="Zoom out" icon={ZoomOut} onClick={() => stage.current?.zoomBy(1 / 1.6)} />
        <IconButton label="Zoom in" icon={ZoomIn} onClick={() => stage.current?.zoomBy(1.6)} />
        <IconButton label="Show the whole network" icon={Maximize} onClick={() => stage.current?.fit()} />
      </div>
      <div className={styles.stage}>
        <canvas
          ref={canvas}
          role="img"
          tabIndex={0}
          aria-busy={!scene}
          aria-label={`Diagram of ${size}. Arrow keys pan, plus and minus zoom. The tables hold the same figures.`}
        />
        {error && <Empty title="No diagram">{error.message}</Empty>}
        {!scene && !error && <Loading>Arranging {size}…</Loading>}
        {scenario.buses.length === 0 && (
          <Empty title="No buses yet">The diagram draws itself as buses and lines are added.</Empty>
        )}
        {hover && canvas.current && (
          <Tip
            at={hover.at}
            bounds={canvas.current}
            title={elementTitle(hover.element)}
            lines={props.describe?.(hover.element) ?? []}
          />
        )}
      </div>
      <div className={styles.legend} role="group" aria-label="Legend">
        {props.legend}
      </div>
    </div>
  );
}
