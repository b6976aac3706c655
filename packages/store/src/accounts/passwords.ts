import { InputError } from '@stackelgrid/model';
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** scrypt's N, r and p. They are kept with each hash, so they can be raised without locking anyone out. */
const COST = [2 ** 14, 8, 5];

function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N, r, p, maxmem: 256 * N * r };
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < 8) throw new InputError('The password is too short. Give at least 8 characters.');
  if (password.length > 1000) throw new InputError('The password is too long. Keep it to 1000 characters.');
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.join(), salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that timing does not tell which accounts exist. */
export async function isPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  const [, cost = COST.join(), salt = '', key] = hash?.split('$') ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost.split(',').map(Number));
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
