export { StartPage as default } from '../../team/start-page.tsx';
