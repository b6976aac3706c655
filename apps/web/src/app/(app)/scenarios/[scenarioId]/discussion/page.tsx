export { DiscussionPage as default } from '../../../../../discussion/discussion-page.tsx';
