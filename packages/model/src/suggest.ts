import { distance } from 'fastest-levenshtein';

/** The known word that `word` most likely misspells, if any is near enough. */
export function closestMatch(word: string, known: Iterable<string>): string | undefined {
  const plain = (text: string) => text.toLowerCase().replace(/[\s_-]/g, '');
  const target = plain(word.slice(0, 200));
  let best: string | undefined;
  let bestDistance = Math.floor(target.length / 3) + 1;
  for (const candidate of known) {
    const candidateDistance = distance(target, plain(candidate));
    if (candidateDistance < bestDistance) [best, bestDistance] = [candidate, candidateDistance];
  }
  return best;
}
