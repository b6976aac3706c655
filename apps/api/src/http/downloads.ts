import { RESULT_FORMATS, SCENARIO_FORMATS, type OutputFile } from '@stackelgrid/formats';
import { InputError } from '@stackelgrid/model';
import {
  findRun,
  findTeam,
  NotFoundError,
  readNetwork,
  readResult,
  required,
  requireVersion,
  streamAuditEvents,
  type Caller,
} from '@stackelgrid/store';
import { Router, type Response } from 'express';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { AUDIT_FORMATS, auditLines, changeLines, parseAuditQuery } from '../audit/export.ts';
import { FILE_NAMES } from '../files/names.ts';
import { originOf } from '../files/origin.ts';
import { inThread } from '../files/threads.ts';
import type { Gate } from './gate.ts';

function oneOf<Ending extends string>(endings: readonly Ending[], asked: string): Ending {
  const ending = endings.find((each) => each === asked);
  if (ending === undefined)
    throw new InputError(`There is no such format. Use one of the endings ${endings.join(', ')}.`);
  return ending;
}

function send(
  response: Response,
  fileName: string,
  { bytes, mediaType }: Pick<OutputFile, 'bytes' | 'mediaType'>,
): void {
  response.attachment(fileName).type(mediaType).end(bytes);
}

/** A download that its reader cancels is no fault. */
async function sendLines(response: Response, lines: AsyncIterable<string>): Promise<void> {
  try {
    await pipeline(lines, response);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  }
}

const leaderModelQuery = z.object({
  firm: z.string(),
  form: z.enum(['mpcc', 'nlp']).optional(),
  strongDuality: z.stringbool().optional(),
});

const callerOf = (response: Response) => response.locals.caller as Caller;

export function downloadRoutes(gate: Gate): Router {
  const router = Router();

  router.use(async (request, response, next) => {
    response.locals.caller = await gate.requireCaller(gate.secretOf(request));
    next(request.path.includes('%00') ? new NotFoundError('There is no such file. Check the link.') : undefined);
  });

  router.get('/template.:ending', async ({ params }, response) => {
    const format = oneOf(['xlsx', 'zip'], params.ending);
    send(response, FILE_NAMES.template(format), await inThread('writeTemplate', format));
  });

  router.get('/versions/:id.:ending', async ({ params }, response) => {
    const [caller, format] = [callerOf(response), oneOf(SCENARIO_FORMATS, params.ending)];
    const version = await requireVersion(caller, params.id);
    const file = await inThread('writeScenario', await readNetwork(caller, version), format, {
      origin: originOf(version),
    });
    send(response, await FILE_NAMES.version(caller, version, format), file);
  });

  router.get('/leader-models/:id.:ending', async ({ params, query }, response) => {
    const [caller, format] = [callerOf(response), oneOf(['lp', 'mod'], params.ending)];
    const version = await requireVersion(caller, params.id);
    const { data: options } = leaderModelQuery.safeParse(query);
    if (!options) throw new InputError('This link cannot be read. Get a new one from leaderModelDownload.');
    const file = await inThread('writeLeaderModel', await readNetwork(caller, version), { ...options, format });
    send(response, await FILE_NAMES.version(caller, version, format, options.firm), file);
  });

  router.get('/runs/:id.:ending', async ({ params, query }, response) => {
    const [caller, format] = [callerOf(response), oneOf(['json', ...RESULT_FORMATS], params.ending)];
    const run = await required(findRun(caller, params.id), 'run');
    const result = await readResult(caller, run);
    if (!result) throw new NotFoundError('The run has no result. Wait until it is done.');
    const table = typeof query.table === 'string' ? query.table : undefined;
    const { periods } = await readNetwork(caller, await requireVersion(caller, run.versionId));
    const file =
      format === 'json'
        ? await inThread('writeResultJson', result)
        : await inThread('writeResult', result, { format, table, periods });
    send(response, await FILE_NAMES.result(caller, run, format, table), file);
  });

  router.get('/audit/:id.:ending', async ({ params, query }, response) => {
    const [caller, format] = [callerOf(response), oneOf(AUDIT_FORMATS, params.ending)];
    const team = await required(findTeam(caller, params.id), 'team');
    const events = streamAuditEvents(caller, team.id, parseAuditQuery(query.filter));
    response.attachment(FILE_NAMES.audit(team, format)).type(format === 'csv' ? 'text/csv' : 'application/jsonl');
    await sendLines(response, auditLines(events, format));
  });

  router.get('/audit-changes/:id.csv', async ({ params, query }, response) => {
    const [caller, filter] = [callerOf(response), parseAuditQuery(query.filter)];
    const team = await required(findTeam(caller, params.id), 'team');
    response.attachment(FILE_NAMES.audit(team, 'changes.csv')).type('text/csv');
    await sendLines(response, changeLines(caller, team.id, filter));
  });

  return router;
}
