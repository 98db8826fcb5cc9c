// Pure: where our lists or our markers have fallen behind the world, and what the host can do about it.
import { counted } from '../../common/text.js';
import type { Member } from './member.js';
import { everyoneIn, hasFailedFor, lacksApi, type Pool } from './pool.js';
import { isUsable } from './verdict.js';

const answersUnrecognised = ({ status, cause, verdict }: Member): boolean =>
  status === 'unverified' && cause !== 'overdue' && verdict?.status === 'unverified' && verdict.results !== undefined;

const staleMarkers = ({ instance }: Member): string =>
  `If ${instance.url} shows real content in a browser, our markers are out of date, so upgrade Nearside`;

/** Kinds of page that some instance answers for, and that none is recognised on. */
function unrecognisedKinds({ service }: Pool, members: Member[]): [kind: string, example: Member][] {
  const kinds =
    service.software?.frontend.check.kinds.filter((kind) => !kind.forPrograms).map(({ name }) => name) ?? [];
  const shown = members.flatMap((member) =>
    kinds.map((kind) => ({ kind, status: member.verdict?.results?.[kind]?.status, member })),
  );
  const working = new Set(shown.filter(({ status }) => status === 'up').map(({ kind }) => kind));
  const unknown = shown.filter(({ kind, status }) => status === 'unverified' && !working.has(kind));
  return [...new Map(unknown.map(({ kind, member }) => [kind, member]))];
}

function warningsOn(pool: Pool, markersHold: boolean, outageMs: number, now: number): string[] {
  const members = everyoneIn(pool);
  const usable = members.filter(isUsable);
  const unknown = members.filter((one) => answersUnrecognised(one) && !(one.cause === 'stranger' && markersHold));
  const [example] = unknown;
  if (example && !usable.some(({ status }) => status === 'up')) {
    const some = `${unknown.length} of ${counted(members.length, 'instance')}`;
    return unknown.some((one) => lacksApi(pool, one))
      ? [`${some} cannot be checked, as the list names no API. Write them as page|api in the services file.`]
      : [`pages come from ${some}, but none is recognised. ${staleMarkers(example)}; otherwise add new instances.`];
  }
  if (hasFailedFor(outageMs, pool, now)) {
    const failure = outageMs > 0 ? 'has worked for a day' : 'works';
    return [
      `no instance ${failure}. Add instances or a source to the services file, or upgrade Nearside for newer lists.`,
    ];
  }
  return unrecognisedKinds(pool, usable).map(
    ([kind, member]) => `its ${kind} answer, but are recognised on no instance. ${staleMarkers(member)}.`,
  );
}

/** One line for each frontend or kind of page that needs the host's attention. */
export function warningsFor(
  pools: { all: Pool[]; markersHold(pool: Pool): boolean },
  outageMs: number,
  now: number,
): string[] {
  return pools.all.flatMap((pool) =>
    warningsOn(pool, pools.markersHold(pool), outageMs, now).map((line) => `${pool.service.type}: ${line}`),
  );
}
