export { TeamLayout as default } from '../../../../team/team-layout.tsx';
