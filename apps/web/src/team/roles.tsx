import { NativeSelect, type NativeSelectProps } from '@mantine/core';
import type { Role } from './team.ts';

export const ROLE_TITLES: Record<Role, string> = { VIEWER: 'Viewer', EDITOR: 'Editor', ADMIN: 'Admin' };

export const ABOUT_ROLES =
  'Viewers read and comment. Editors also change scenarios and start runs. Admins also manage the team.';

export function RoleSelect({ onPick, ...props }: NativeSelectProps & { value: Role; onPick(role: Role): void }) {
  const options = Object.entries(ROLE_TITLES).map(([value, label]) => ({ value, label }));
  return <NativeSelect {...props} data={options} onChange={({ target }) => onPick(target.value as Role)} />;
}
