export { DiffPage as default } from '../../../../../history/diff-page.tsx';
