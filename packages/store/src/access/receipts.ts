import { InputError } from '@stackelgrid/model';
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Database } from '../core.ts';
import { hashOf } from '../hash.ts';
import { checkedText } from '../text.ts';
import type { Caller } from './caller.ts';

// A write that has an idempotency key leaves its answer in its own transaction, and a repeat of it gets that answer.
// An answer may hold the secret of a new token or link, so it is encrypted with a key that only its caller can give.

const KEPT_MS = 86_400_000;
const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];

export interface Repeatable {
  receiptId: string;
  cipherKey: Buffer;
  requestHash: string;
}

interface Receipt<Answer> {
  requestHash: string;
  answer: Answer;
}

/** The caller for one write, which then takes effect once however often `request` comes with this key. */
export function withIdempotencyKey(caller: Caller, key: string, request: unknown): Caller {
  const checked = checkedText(key, 'The idempotency key', 200);
  const derive = (purpose: string) => createHmac('sha256', caller.secret).update(`${purpose} ${checked}`).digest();
  const receiptId = derive('receipt').toString('hex');
  return { ...caller, repeatable: { receiptId, cipherKey: derive('cipher'), requestHash: hashOf(request) } };
}

function encrypt({ cipherKey, requestHash }: Repeatable, answer: unknown) {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, cipherKey, nonce);
  const text = Buffer.concat([cipher.update(serialize({ requestHash, answer })), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]);
}

function decrypt<Answer>({ cipherKey }: Repeatable, bytes: Uint8Array): Receipt<Answer> {
  const start = NONCE_BYTES + TAG_BYTES;
  const cipher = createDecipheriv(CIPHER, cipherKey, bytes.subarray(0, NONCE_BYTES));
  cipher.setAuthTag(bytes.subarray(NONCE_BYTES, start));
  return deserialize(Buffer.concat([cipher.update(bytes.subarray(start)), cipher.final()])) as Receipt<Answer>;
}

async function findReceipt<Answer>(db: Database, request: Repeatable): Promise<Receipt<Answer> | null> {
  const row = await db.receipt.findUnique({ where: { id: request.receiptId } });
  const receipt = row && decrypt<Answer>(request, row.answer);
  if (!receipt || receipt.requestHash === request.requestHash) return receipt;
  throw new InputError('That idempotency key was used for another request. Use a new key.');
}

/** Does the work in `tx`, unless the caller's request has been answered. Its answer must be plain data. */
export async function once<Answer>({ repeatable }: Caller, tx: Database, work: () => Promise<Answer>): Promise<Answer> {
  if (!repeatable) return work();
  const { receiptId: id } = repeatable;
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`receipt ${id}`}))`;
  const earlier = await findReceipt<Answer>(tx, repeatable);
  if (earlier) return earlier.answer;
  const answer = await work();
  const expiresAt = new Date(Date.now() + KEPT_MS);
  await tx.receipt.createMany({ data: { id, answer: encrypt(repeatable, answer), expiresAt } });
  // Skipping what is locked keeps one team's write from waiting for another's.
  await tx.$executeRaw`
    DELETE FROM "Receipt" WHERE id IN (SELECT id FROM "Receipt" WHERE "expiresAt" < ${new Date()} FOR UPDATE SKIP LOCKED)`;
  return answer;
}

/** For a write whose own success makes its repeat fail before it comes to `once`, as leaving a team does. */
export async function orEarlierAnswer<Answer>(caller: Caller, write: () => Promise<Answer>): Promise<Answer> {
  try {
    return await write();
  } catch (error) {
    const { core, repeatable } = caller;
    const earlier = repeatable && error instanceof InputError && (await findReceipt<Answer>(core.db, repeatable));
    if (earlier) return earlier.answer;
    throw error;
  }
}
