export { InvitationPage as default } from '../../../auth/invitation-page.tsx';
