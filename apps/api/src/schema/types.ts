import type { Changes, ElementDiff } from '@stackelgrid/model';
import type * as store from '@stackelgrid/store';
import { builder } from './builder.ts';
import { connectionType } from './connection.ts';

// The types that refer to one another. Each is implemented in its domain's folder.

export const User = builder.objectRef<store.Person>('User');
export const Viewer = builder.objectRef<store.Person>('Viewer');
export const Team = builder.objectRef<store.Team>('Team');
export const Scenario = builder.objectRef<store.Scenario>('Scenario');
export const Branch = builder.objectRef<store.Branch>('Branch');
export const Tag = builder.objectRef<store.Tag>('Tag');
export const Version = builder.objectRef<store.Version>('Version');
export const Diff = builder.objectRef<{ elements: ElementDiff[]; changes(): Changes | Promise<Changes> }>('Diff');
export const Run = builder.objectRef<store.Run>('Run');
export const Annotation = builder.objectRef<store.Annotation>('Annotation');

export const VersionConnection = connectionType(Version);

export const Deleted = builder.objectRef<{ id: string }>('Deleted').implement({
  description: 'Something that is now gone.',
  fields: (t) => ({ id: t.exposeID('id', { description: 'The id that it had.' }) }),
});
