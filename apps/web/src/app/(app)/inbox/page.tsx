export { InboxPage as default } from '../../../account/inbox-page.tsx';
