import { NativeSelect, type NativeSelectProps } from '@mantine/core';
import { optionsOf } from '../ui/options.ts';
import type { Role } from './team.ts';

export const ROLE_TITLES: Record<Role, string> = { VIEWER: 'Viewer', EDITOR: 'Editor', ADMIN: 'Admin' };

export const ABOUT_ROLES =
  'Viewers read and comment. Editors also change scenarios and start runs. Admins also manage the team.';

export function RoleSelect({ onPick, ...props }: NativeSelectProps & { value: Role; onPick(role: Role): void }) {
  return (
    <NativeSelect {...props} data={optionsOf(ROLE_TITLES)} onChange={({ target }) => onPick(target.value as Role)} />
  );
}
