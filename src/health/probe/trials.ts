// The table of what an instance can be asked for.
import type { Sampled, Target } from './target.js';
import { sampledKinds } from './target.js';

export type Role =
  /** A page of one kind that people ask for, or the API that fills such a page. */
  | 'page'
  /** A cheap address that is asked for in every round, in place of a page that is costly or cached for long. */
  | 'stand-in'
  /** A page that is empty until the browser has filled it from an API. */
  | 'shell'
  /** The frontend's own report on how one kind of page has gone for its visitors. */
  | 'report'
  | 'status page'
  | 'feed or API'
  | 'embed'
  | 'version';

/** One thing to ask an instance for. Each trial keeps its latest result. */
export interface Trial {
  /** The key of its result in a stored verdict. */
  name: string;
  role: Role;
  /** The address that the samples are below. */
  base: string;
  /** The paths that may be asked for. Any one of them will do. */
  samples: readonly string[];
  /** More samples, which the instance's own pages linked to. */
  links?: readonly string[];
  kind?: Sampled;
  /** The name of the stand-in or shell that must not fail for this page to be asked for. */
  gate?: string;
}

export const isGate = ({ role }: Trial): boolean => role === 'stand-in' || role === 'shell';

/** Pages and their gates decide the status. The other trials are extras, which add tags and signs of life. */
export const decides = (trial: Trial): boolean => trial.role === 'page' || isGate(trial);

function pageAndGate(kind: Sampled, { instance, appUrl, shell }: Target): Trial[] {
  const page: Trial = { name: kind.name, role: 'page', base: appUrl, samples: kind.samples, kind };
  const behind = (gate: Trial) => [gate, { ...page, gate: gate.name }];
  if (shell) return behind({ name: 'shell', role: 'shell', base: instance.url, samples: [shell] });
  if (!kind.seldom) return [page];
  return behind({ name: `stand-in for ${kind.name}`, role: 'stand-in', base: appUrl, samples: [kind.seldom.standIn] });
}

function forPrograms(kind: Sampled, { instance, appUrl }: Target): Trial {
  const { name, samples, tag } = kind;
  return tag
    ? { name, role: 'feed or API', base: appUrl, samples, kind }
    : { name, role: 'embed', base: instance.url, samples, kind };
}

/** Every trial of a target, in the order in which they are asked. */
export function trialsOf(target: Target): Trial[] {
  const { appUrl, check, kinds, report } = target;
  const single = (role: Role, path: string | undefined): Trial[] =>
    path === undefined || kinds.some(({ samples }) => samples.includes(path))
      ? []
      : [{ name: role, role, base: appUrl, samples: [path] }];
  return [
    ...kinds.flatMap((kind) => pageAndGate(kind, target)),
    ...single('report', report?.path),
    ...single('status page', check.status?.path),
    ...(check.version?.path === check.status?.path ? [] : single('version', check.version?.path)),
    ...sampledKinds(check).flatMap((kind) => (kind.forPrograms ? forPrograms(kind, target) : [])),
  ];
}
