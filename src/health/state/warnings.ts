// Warnings that our lists or markers are out of date, each with what the host can do. These functions are pure.
import { formatAddress } from '../../catalog/address.js';
import { counted } from '../../common/text.js';
import { type Member, mayHaveNewLook } from './member.js';
import { hasFailedFor, lacksApi, membersThatCount, type Pool } from './pool.js';
import { isUsable } from './verdict.js';

export interface Warning {
  /** Identifies the problem, so that it is logged once a day even if the text names a different instance each time. */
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
  // The address comes from a source, and the host will paste this command into a shell, so it has to be quoted.
  const word = /^[\w:/.%-]+$/.test(address) ? address : `'${address.replaceAll("'", '%27')}'`;
  return `nearside explain ${service.type} ${word}`;
}

const staleMarkers = (pool: Pool, example: Member): string =>
  `Our markers may be out of date. To see what is missing, run: ${explainCommand(pool, example)}`;

/**
 * Warns that a frontend may have changed its pages. Most lists hold a few sold domains, which we do not recognise
 * either. So while some instance works, we warn only if an unrecognised one was recognised lately, or if there are at
 * least two of them and no fewer than the working ones.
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

/** Warns about each kind of page that some instance answers for, but that is recognised on none. */
function aboutKinds(pool: Pool, usable: Member[]): [topic: string, text: string][] {
  const kinds = pool.service.frontend?.check.kinds.filter(({ forPrograms }) => !forPrograms) ?? [];
  return kinds.flatMap(({ name }) => {
    const having = (status: string) => usable.find(({ verdict }) => verdict?.results?.[name]?.status === status);
    const example = having('up') ? undefined : having('unverified');
    return example
      ? [
          [
            name,
            `instances answer for ${name}, but we recognise the content on none of them. ${staleMarkers(pool, example)}`,
          ],
        ]
      : [];
  });
}

function aboutMissingApis(pool: Pool, members: Member[]): string | undefined {
  const lacking = members.filter((member) => lacksApi(pool, member));
  if (lacking.length === 0 || members.some(({ status }) => status === 'up')) return undefined;
  const some = `${lacking.length} of ${counted(members.length, 'instance')}`;
  return `${some} cannot be checked, because the list does not name their API. Write them as page|api in the services file.`;
}

function aboutOutage(pool: Pool, mayBeMarkers: boolean, outageMs: number, now: number): string | undefined {
  if (!hasFailedFor(outageMs, pool, now)) return undefined;
  const failure = outageMs > 0 ? 'has worked for a day' : 'works';
  const add = mayBeMarkers ? 'If the markers are not to blame, add' : 'Add';
  return `no instance ${failure}. ${add} instances or a source to the services file, or upgrade Nearside for newer lists.`;
}

function warningsOn(pool: Pool, outageMs: number, now: number): Warning[] {
  const { type } = pool.service;
  const members = membersThatCount(pool);
  const newLook = aboutNewLook(pool, members);
  const byTopic = [
    ['new look', newLook],
    ['outage', aboutOutage(pool, newLook !== undefined, outageMs, now)],
    ['apis', aboutMissingApis(pool, members)],
    ...aboutKinds(pool, members.filter(isUsable)),
  ];
  return byTopic.flatMap(([topic, text]) => (text ? { key: `${type} ${topic}`, text: `${type}: ${text}` } : []));
}

/** The problems that need the host's attention. A service is reported as out once nothing has worked for `outageMs`. */
export const warningsFor = (pools: Pool[], outageMs: number, now: number): Warning[] =>
  pools.flatMap((pool) => warningsOn(pool, outageMs, now));
