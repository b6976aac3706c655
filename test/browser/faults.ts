import type { Page } from '@playwright/test';

/** The next request for this operation reaches the server, and its answer is lost. */
export async function loseNextAnswer(page: Page, operationName: string) {
  let lost = false;
  await page.route('**/graphql', async (route) => {
    if (lost || route.request().postDataJSON().operationName !== operationName) return route.fallback();
    lost = true;
    await route.fetch();
    await route.abort();
  });
}
