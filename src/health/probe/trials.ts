// Lists the trials of an instance. A trial is one thing that a probe can ask for, such as a post or the status page.
import type { Sampled, Target } from './target.js';
import { sampledKinds } from './target.js';

export type Role =
  /** A page of one kind that people ask for, or the API that fills such a page. */
  | 'page'
  /** A cheap page that is asked for in every round, in place of one that is costly or stays cached for a long time. */
  | 'stand-in'
  /** A page that is empty until the browser has filled it from an API. */
  | 'shell'
  /** The frontend's own report on how one kind of page has gone for its visitors. */
  | 'report'
  | 'status page'
  | 'feed or API'
  | 'embed'
  | 'version';

/** One thing to ask an instance for. The latest result of each trial is stored in the instance's verdict. */
export interface Trial {
  /** The key of the trial's result in a stored verdict. */
  name: string;
  role: Role;
  /** The address that the samples are relative to. */
  base: string;
  /** The paths that may be asked for. Any one of them will do. */
  samples: readonly string[];
  /** Further samples, found as links on the instance's own pages. */
  links?: readonly string[];
  kind?: Sampled;
  /**
   * The name of this page's gate: a stand-in or shell that is checked first. If the gate fails, the page is skipped.
   */
  gate?: string;
}

export const isGate = ({ role }: Trial): boolean => role === 'stand-in' || role === 'shell';

/**
 * Whether a trial decides the status, as pages and gates do. The others are extras, which add tags and signs of life.
 */
export const decidesStatus = (trial: Trial): boolean => trial.role === 'page' || isGate(trial);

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
