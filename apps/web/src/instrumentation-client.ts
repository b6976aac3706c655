// Next.js runs this before the page's own code, and calls the hook as each navigation starts.
import { preloadPage } from './shell/preload.ts';

preloadPage(new URL(location.href));

export function onRouterTransitionStart(url: string): void {
  preloadPage(new URL(url, location.href));
}
