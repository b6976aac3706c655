import { ActionIcon, Menu, useMantineColorScheme } from '@mantine/core';
import { Check } from 'lucide-react';
import { useLogOut } from '../auth/log-out.tsx';
import { routes } from '../lib/routes.ts';
import { NewTeamDialog } from '../team/new-team-dialog.tsx';
import { MenuLink } from '../ui/controls.tsx';
import { useDialog } from '../ui/form-dialog.tsx';
import { Avatar } from '../ui/person.tsx';
import { useViewer } from './viewer.tsx';

const SCHEMES = [
  ['auto', 'As the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

export function AccountMenu() {
  const viewer = useViewer();
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  const { dialog, open } = useDialog();
  const logOut = useLogOut(viewer.id);
  return (
    <>
      <Menu width={240}>
        <Menu.Target>
          <ActionIcon aria-label="Account and teams" size={34}>
            <Avatar person={viewer} size={26} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown mah="85vh" style={{ overflowY: 'auto' }}>
          <Menu.Label>Teams</Menu.Label>
          {viewer.teams.map(({ id, name }) => (
            <MenuLink key={id} href={routes.team(id)}>
              {name}
            </MenuLink>
          ))}
          <Menu.Item onClick={() => open((close) => <NewTeamDialog onClose={close} />)}>New team…</Menu.Item>
          <Menu.Divider />
          <Menu.Label>Theme</Menu.Label>
          {SCHEMES.map(([scheme, title]) => (
            <Menu.Item
              key={scheme}
              rightSection={scheme === colorScheme && <Check size={14} aria-label="In use" />}
              onClick={() => setColorScheme(scheme)}
            >
              {title}
            </Menu.Item>
          ))}
          <Menu.Divider />
          <Menu.Label>{viewer.email}</Menu.Label>
          <MenuLink href="/account">Account and API tokens</MenuLink>
          <Menu.Item onClick={logOut.begin}>Log out</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      {dialog}
      {logOut.dialog}
    </>
  );
}
