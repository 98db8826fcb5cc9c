// Runs one probe and records everything that it sent and received, for `nearside explain`.
import type { Clock } from '../../common/clock.js';
import type { Client, Outgoing, Reply } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { nextVerdict, type Verdict } from '../state/verdict.js';
import type { Answer } from './answer.js';
import { Probe } from './probe.js';
import type { Target } from './target.js';

export interface Exchange {
  method: 'GET' | 'POST';
  url: string;
  reply: Reply | Failure;
  /** The part of the body that the probe read. */
  body: Buffer;
  /** What the reply meant. Undefined for robots.txt, and for a page that turned out to come from a cache. */
  answer?: Answer;
}

export interface Transcript {
  exchanges: Exchange[];
  verdict: Verdict;
}

export async function transcribe(client: Client, clock: Clock, target: Target): Promise<Transcript> {
  const exchanges: Exchange[] = [];
  async function send(request: Outgoing): Promise<Reply | Failure> {
    const chunks: Buffer[] = [];
    function take(chunk: Buffer): void {
      chunks.push(chunk);
      request.take(chunk);
    }
    const reply = await client.send({ ...request, take });
    exchanges.push({ method: request.body ? 'POST' : 'GET', url: request.url, reply, body: Buffer.concat(chunks) });
    return reply;
  }
  function onAnswer(answer: Answer): void {
    const last = exchanges.at(-1);
    if (last) last.answer = answer;
  }
  const probe = new Probe({ send }, clock, target, undefined, { isOnlyProbe: true, onAnswer });
  const first = await probe.run();
  // There is no second instance on which to test our own connection, so silence counts against this one.
  const result = probe.silence ? await probe.again(true) : first;
  return { exchanges, verdict: nextVerdict(undefined, result, clock.now()) };
}
