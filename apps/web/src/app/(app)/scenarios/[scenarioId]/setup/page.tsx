export { SetupPage as default } from '../../../../../setup/setup-page.tsx';
