import { useRouter } from 'next/navigation';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';

/** Goes to the page of a run that has just been started. */
export function useOpenRun(hash = '') {
  const { id, branchParams } = useScenario();
  const router = useRouter();
  return (run: { id: string }) => router.push(routes.run(id, run.id, branchParams) + hash);
}
