export { ScenarioLayout as default } from '../../../../scenario/scenario-layout.tsx';
