import { FIELDS, type Scenario } from '@stackelgrid/model';
import { WandSparkles } from 'lucide-react';
import { useMemo } from 'react';
import { report } from '../api/mutations.ts';
import { Diagram } from '../diagram/diagram.tsx';
import { arrangeInBackground } from '../diagram/layout/background.ts';
import type { Positions } from '../diagram/layout/positions.ts';
import { FirmKeys, MarkKeys, SymbolKey } from '../diagram/legend.tsx';
import { onlyDirection } from '../diagram/scene.ts';
import { placeBuses } from '../draft/edits.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { marksOf, valueText } from '../history/diffs.ts';
import { elementKey, findElement, type ElementRef } from '../lib/elements.ts';
import { useScenario } from '../scenario/scenario.ts';
import { IconButton } from '../ui/icon-button.tsx';

const NOT_IN_TIP = new Set(['id', 'x', 'y']);

function describe(scenario: Scenario, element: ElementRef): string[] {
  const values = findElement(scenario, element);
  return FIELDS[element.list].flatMap(({ name, title }) => {
    if (NOT_IN_TIP.has(name) || values?.[name] == null) return [];
    return `${title}: ${valueText(element.list, name, values[name])}`;
  });
}

export function NetworkDiagram({ copy: { scenario, diffs, problems, pins, edit } }: { copy: WorkingCopy }) {
  const { id } = useScenario();
  const overlay = useMemo(() => {
    const marks = marksOf(diffs.filter(({ type }) => type !== 'removed'));
    for (const { list, elementId } of problems)
      if (list && elementId) marks.set(elementKey({ list, id: elementId }), 'problem');
    return { marks };
  }, [diffs, problems]);
  const place = useMemo(
    () => edit && ((positions: Positions) => edit((before) => placeBuses(before, positions))),
    [edit],
  );
  return (
    <Diagram
      {...{ scenario, overlay, pins }}
      scenarioId={id}
      describe={(element) => describe(scenario, element)}
      onMove={place}
      tools={
        place && (
          <IconButton
            label="Arrange the buses afresh, and keep their places"
            icon={WandSparkles}
            onClick={() => arrangeInBackground(scenario).then(place, report)}
          />
        )
      }
      legend={
        <>
          <FirmKeys scenario={scenario} />
          <SymbolKey symbol="demand">Demand</SymbolKey>
          {scenario.lines.some(onlyDirection) && <SymbolKey symbol="oneWay">One-way line</SymbolKey>}
          <MarkKeys marks={overlay.marks} />
        </>
      }
    />
  );
}
