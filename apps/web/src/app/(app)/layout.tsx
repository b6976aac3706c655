export { WithViewer as default } from '../../shell/viewer.tsx';
