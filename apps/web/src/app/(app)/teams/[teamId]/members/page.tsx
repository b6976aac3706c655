export { MembersPage as default } from '../../../../../team/members-page.tsx';
