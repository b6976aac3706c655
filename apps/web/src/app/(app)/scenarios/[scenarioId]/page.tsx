export { NetworkPage as default } from '../../../../network/network-page.tsx';
