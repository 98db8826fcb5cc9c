// Pure: where our lists or our markers have fallen behind the world, and what the host can do about it.
import { formatAddress } from '../../catalog/address.js';
import { counted } from '../../common/text.js';
import { type Member, mayHaveNewLook } from './member.js';
import { everyoneIn, hasFailedFor, lacksApi, type Pool } from './pool.js';
import { isUsable } from './verdict.js';

export interface Warning {
  /** The same for as long as the trouble is, whichever instance the text names. */
  key: string;
  text: string;
}

const showsUnknownPage = ({ status, cause, verdict }: Member): boolean =>
  status === 'unverified' &&
  cause !== 'overdue' &&
  Object.values(verdict?.results ?? {}).some(
    (result) => result.status === 'unverified' && result.httpStatus !== undefined,
  );

function explainCommand({ service }: Pool, { instance }: Member): string {
  const address = formatAddress(instance);
  // Sources choose these addresses, and the host will paste the command into a shell.
  const word = /^[\w:/.%-]+$/.test(address) ? address : `'${address.replaceAll("'", '%27')}'`;
  return `nearside explain ${service.type} ${word}`;
}

const staleMarkers = (pool: Pool, example: Member): string =>
  `Our markers may be out of date. To see what is missing, run: ${explainCommand(pool, example)}`;

/**
 * Most lists hold a lapsed domain or two, whose pages we do not know either. Beside an instance that works, a new look
 * is likely only when such an instance was recognised lately, or when several are unknown and they are not outnumbered.
 */
function aboutNewLook(pool: Pool, members: Member[]): string | undefined {
  const unknown = members.filter((member) => showsUnknownPage(member) && !lacksApi(pool, member));
  const working = members.filter(({ status }) => status === 'up');
  const lately = unknown.find((member) => member.cause !== 'stranger' || mayHaveNewLook(member));
  const isWidespread = working.length === 0 || unknown.length >= Math.max(working.length, 2);
  const example = lately ?? (isWidespread ? unknown[0] : undefined);
  if (!example) return undefined;
  const some = `${unknown.length} of ${counted(members.length, 'instance')}`;
  return `we do not recognise the pages of ${some}. ${staleMarkers(pool, example)}`;
}

/** Kinds of page that some instance answers for, and that none is recognised on. */
function aboutKinds(pool: Pool, usable: Member[]): [topic: string, text: string][] {
  const kinds = pool.service.software?.frontend.check.kinds.filter(({ forPrograms }) => !forPrograms) ?? [];
  return kinds.flatMap(({ name }) => {
    const having = (status: string) => usable.find(({ verdict }) => verdict?.results?.[name]?.status === status);
    const example = having('up') ? undefined : having('unverified');
    return example
      ? [[name, `its ${name} answer, but are recognised on no instance. ${staleMarkers(pool, example)}`]]
      : [];
  });
}

function aboutMissingApis(pool: Pool, members: Member[]): string | undefined {
  const lacking = members.filter((member) => lacksApi(pool, member));
  if (lacking.length === 0 || members.some(({ status }) => status === 'up')) return undefined;
  const some = `${lacking.length} of ${counted(members.length, 'instance')}`;
  return `${some} cannot be checked, as the list names no API. Write them as page|api in the services file.`;
}

function aboutOutage(pool: Pool, mayBeMarkers: boolean, outageMs: number, now: number): string | undefined {
  if (!hasFailedFor(outageMs, pool, now)) return undefined;
  const failure = outageMs > 0 ? 'has worked for a day' : 'works';
  const add = mayBeMarkers ? 'If the markers are not to blame, add' : 'Add';
  return `no instance ${failure}. ${add} instances or a source to the services file, or upgrade Nearside for newer lists.`;
}

function warningsOn(pool: Pool, outageMs: number, now: number): Warning[] {
  const { type } = pool.service;
  const members = everyoneIn(pool);
  const newLook = aboutNewLook(pool, members);
  const byTopic = [
    ['new look', newLook],
    ['outage', aboutOutage(pool, newLook !== undefined, outageMs, now)],
    ['apis', aboutMissingApis(pool, members)],
    ...aboutKinds(pool, members.filter(isUsable)),
  ];
  return byTopic.flatMap(([topic, text]) => (text ? { key: `${type} ${topic}`, text: `${type}: ${text}` } : []));
}

/** What needs the host's attention. Nothing must have worked for `outageMs` before that alone is reported. */
export const warningsFor = (pools: Pool[], outageMs: number, now: number): Warning[] =>
  pools.flatMap((pool) => warningsOn(pool, outageMs, now));
