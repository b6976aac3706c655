import { ActionIcon, Anchor, Button, CopyButton, Group, Menu, TextInput, type AnchorProps } from '@mantine/core';
import { ChevronDown, Ellipsis, type LucideIcon } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';

/** Pages are not fetched ahead: each holds no data, and a long list would ask for hundreds. */
export function TextLink(props: AnchorProps & { href: string; scroll?: boolean; children: ReactNode }) {
  return <Anchor component={Link} prefetch={false} inherit {...props} />;
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <Menu.Item component={Link} prefetch={false} href={href}>
      {children}
    </Menu.Item>
  );
}

export function MoreMenu({ label, children }: { label: string; children: ReactNode }) {
  return (
    <Menu>
      <Menu.Target>
        <ActionIcon aria-label={label}>
          <Ellipsis size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>{children}</Menu.Dropdown>
    </Menu>
  );
}

interface MenuButtonProps {
  label: ReactNode;
  icon: LucideIcon;
  primary?: boolean;
  opens?: 'bottom-start' | 'bottom-end';
  children: ReactNode;
}

export function MenuButton({ label, icon: Icon, primary, opens = 'bottom-end', children }: MenuButtonProps) {
  return (
    <Menu position={opens}>
      <Menu.Target>
        <Button
          variant={primary ? 'filled' : 'default'}
          maw={240}
          px={10}
          leftSection={<Icon size={14} />}
          rightSection={<ChevronDown size={14} />}
        >
          {label}
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah="70vh" maw="min(420px, 94vw)" style={{ overflowY: 'auto' }}>
        {children}
      </Menu.Dropdown>
    </Menu>
  );
}

export function CopyField({ label, value }: { label: string; value: string }) {
  return (
    <Group gap="xs" align="flex-end" wrap="nowrap">
      <TextInput label={label} size="xs" flex={1} readOnly value={value} onFocus={({ target }) => target.select()} />
      <CopyButton value={value}>
        {({ copied, copy }) => (
          <Button variant="default" onClick={copy}>
            {copied ? 'Copied' : 'Copy'}
          </Button>
        )}
      </CopyButton>
    </Group>
  );
}
