import { InputError } from '@stackelgrid/model';
import { logOut, obstacleTo, type Session } from '@stackelgrid/store';
import { json, Router, type CookieOptions, type Request, type Response } from 'express';
import { z } from 'zod';
import { UnauthenticatedError } from './faults.ts';
import { SESSION_COOKIE, type Gate } from './gate.ts';

const logInBody = z.object({ email: z.string(), password: z.string() });
const optionalText = z
  .string()
  .nullish()
  .transform((text) => text || undefined);
const signUpBody = logInBody.extend({ name: optionalText, invitation: optionalText });

function bodyOf<Body>(request: Request, schema: z.ZodType<Body>): Body & { address: string } {
  const parsed = schema.safeParse(request.body);
  if (!parsed.success) throw new InputError('Send JSON with "email" and "password" as text.');
  return { ...parsed.data, address: request.ip ?? '' };
}

/** Login has routes of its own, so that GraphQL can refuse everyone who has not logged in. */
export function authRoutes(gate: Gate, openSignUp: boolean): Router {
  const { accounts } = gate.store;
  const router = Router();

  function cookieOptions(request: Request): CookieOptions {
    return { httpOnly: true, sameSite: 'lax', secure: request.secure || gate.publicUrl?.protocol === 'https:' };
  }

  function begin(request: Request, response: Response, { user, secret, expiresAt }: Session): void {
    response.cookie(SESSION_COOKIE, secret, { ...cookieOptions(request), expires: expiresAt }).json({ user });
  }

  router.use(
    (request, _, next) => {
      gate.checkOrigin(request);
      next();
    },
    json({ limit: '16kb' }),
  );

  router.get('/status', async (request, response) => {
    const secret = request.query.invitation;
    const [caller, exist, invitation] = await Promise.all([
      gate.findCaller(gate.secretOf(request)),
      accounts.exist(),
      typeof secret === 'string' ? accounts.findInvitation(secret) : null,
    ]);
    const obstacle = caller && invitation ? await obstacleTo(caller, invitation) : undefined;
    response.json({
      user: caller?.user ?? null,
      signUp: exist ? (openSignUp ? 'open' : 'invitation') : 'first',
      invitation: invitation && {
        teamName: invitation.team.name,
        role: invitation.role,
        email: invitation.email,
        obstacle,
      },
    });
  });

  router.post('/sign-up', async (request, response) => {
    begin(request, response, await accounts.signUp({ ...bodyOf(request, signUpBody), openSignUp }));
  });

  router.post('/log-in', async (request, response) => {
    const session = await accounts.logIn(bodyOf(request, logInBody));
    if (!session)
      throw new UnauthenticatedError('The address or the password is wrong. The operator can reset a password.');
    begin(request, response, session);
  });

  router.post('/log-out', async (request, response) => {
    const caller = await gate.findCaller(gate.secretOf(request));
    if (caller) await logOut(caller);
    response.clearCookie(SESSION_COOKIE, cookieOptions(request)).json({ user: null });
  });

  return router;
}
