import type { Database } from '../core.ts';
import { sha256 } from '../hash.ts';
import { chunksOf, type BlobTree } from './blobs.ts';

/** Checks trees of blobs against their hashes, each blob once, and past any cache. */
export class BlobChecker {
  /** True for a blob that is sound, with all below it. */
  readonly intact = new Map<string, boolean>();
  private readonly tx: Database;
  private readonly teamId: string;

  constructor(tx: Database, teamId: string) {
    this.tx = tx;
    this.teamId = teamId;
  }

  /** `batch` is how many blobs are held at once on each level. */
  async check(trees: BlobTree[], batch: number): Promise<void> {
    const unknown = new Map(trees.filter(({ hash }) => !this.intact.has(hash)).map(({ hash, below }) => [hash, below]));
    for (const hashes of chunksOf([...unknown.keys()], batch)) {
      const blobs = await this.tx.blob.findMany({ where: { teamId: this.teamId, hash: { in: hashes } } });
      const sound = blobs.filter(({ hash, text }) => sha256(text) === hash);
      const children = sound.map(({ hash, text }) => unknown.get(hash)?.(JSON.parse(text) as never) ?? []);
      await this.check(children.flat(), batch);
      const isIntact = ({ hash }: BlobTree) => this.intact.get(hash) === true;
      sound.forEach(({ hash }, index) => this.intact.set(hash, children[index].every(isIntact)));
    }
  }
}
