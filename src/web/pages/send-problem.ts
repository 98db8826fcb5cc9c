import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Log } from '../../common/reporting.js';
import { json, preferredFormat, send, text } from '../http/respond.js';
import { INTERNAL, type Problem } from './problems.js';
import type { Views } from './views.js';

/** Sends an error as a page to browsers, as JSON to clients that ask for it, and as text to the rest. */
export function sendProblem(views: Views, request: IncomingMessage, response: ServerResponse, problem: Problem): void {
  const { status, headers, error, title, detail, original } = problem;
  const suggestion = problem.suggestion && `${views.basePath}/${problem.suggestion}`;
  const format = preferredFormat(request);
  if (format === 'html') {
    send(request, response, views.renderFor(request, 'problem', { problem }), { status, headers });
  } else if (format === 'json' || request.url?.startsWith('/api/')) {
    send(request, response, json({ error, detail, original: original?.href, suggestion }), { status, headers });
  } else {
    const lines = [
      `${title}. ${detail}`,
      suggestion && `Did you mean ${suggestion}`,
      original && `Original: ${original.href}`,
    ];
    send(request, response, text(`${lines.filter(Boolean).join('\n')}\n`), { status, headers });
  }
}

/**
 * Answers 500 for a bug. Only the error's name and stack frames are logged, since its message may quote the request.
 */
export function sendFault(
  { views, log }: { views: Views; log: Log },
  request: IncomingMessage,
  response: ServerResponse,
  error: unknown,
): void {
  const { name, stack = '' } = error as Error;
  log.error(`${name} while answering a request: ${stack.match(/^ {4}at .*/gm)?.join('') ?? ''}`);
  if (response.headersSent) response.destroy();
  else sendProblem(views, request, response, INTERNAL);
}
