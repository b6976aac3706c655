import type { ObjectFieldBuilder, ObjectRef } from '@pothos/core';
import {
  findAnnotation,
  findPerson,
  findRun,
  findScenario,
  findTeam,
  findVersion,
  required,
  type Caller,
} from '@stackelgrid/store';
import type { Types } from './builder.ts';
import { Annotation, Run, Scenario, Team, User, Version } from './types.ts';

/** Makes a field that follows the id in one of its parent's columns. */
function linkTo<Row>(
  type: ObjectRef<Types, Row>,
  find: (caller: Caller, id: string | null) => Promise<Row | null>,
  { nullable }: { nullable: boolean },
) {
  return <Column extends string, Parent extends Record<Column, string | null>>(
    t: ObjectFieldBuilder<Types, Parent>,
    column: Column,
    description: string,
  ) =>
    t.field({
      type: type as ObjectRef<Types, unknown>,
      nullable,
      description,
      resolve(parent, _, { caller }) {
        const found = find(caller, parent[column]);
        return nullable ? found : required(found, type.name.toLowerCase());
      },
    });
}

function links(options: { nullable: boolean }) {
  return {
    user: linkTo(User, findPerson, options),
    team: linkTo(Team, findTeam, options),
    scenario: linkTo(Scenario, findScenario, options),
    version: linkTo(Version, findVersion, options),
    run: linkTo(Run, findRun, options),
    annotation: linkTo(Annotation, findAnnotation, options),
  };
}

export const link = links({ nullable: false });
export const optionalLink = links({ nullable: true });
