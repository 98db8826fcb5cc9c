// Saves a probe's answers as files, for a bug report.
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../../common/reporting.js';
import { messageOf } from '../../common/text.js';
import type { Exchange } from '../../health/probe/transcript.js';

const cannotSave = (folder: string) => (error: unknown) => {
  throw new UserError(`Cannot save in ${folder}: ${messageOf(error)}`);
};

/** Creates the folder. This is done before the probe, so that a bad path does not cost the instance any requests. */
export const prepareFolder = (folder: string): Promise<unknown> =>
  mkdir(folder, { recursive: true }).catch(cannotSave(folder));

function contentOf({ method, url, reply, body }: Exchange): Buffer {
  // A cookie may identify this machine, and is no help in a bug report.
  const headers = 'failure' in reply ? [] : Object.entries(reply.headers).filter(([name]) => name !== 'set-cookie');
  const head = [
    `${method} ${url}`,
    'failure' in reply ? reply.reason : `HTTP ${reply.status}`,
    ...headers.map((header) => header.join(': ')),
  ];
  return Buffer.concat([Buffer.from(`${head.join('\n')}\n\n`), body]);
}

function nameOf({ url, answer }: Exchange): string {
  if (answer) return answer.trial.name.replaceAll(' ', '-');
  return url.endsWith('/robots.txt') ? 'robots' : 'cached';
}

/**
 * Saves the files, and resolves to how many there are. Their numbers continue from those already in the folder. They
 * end in .txt, so that opening one in a browser does not run an instance's scripts.
 */
export async function saveExchanges(folder: string, exchanges: Exchange[], report: string): Promise<number> {
  const files = [...exchanges.map((one) => [nameOf(one), contentOf(one)] as const), ['report', report] as const];
  try {
    const taken = (await readdir(folder)).map((name) => Number(/^(\d{2,6})-/.exec(name)?.[1] ?? 0));
    let number = taken.reduce((highest, one) => Math.max(highest, one), 0);
    for (const [name, content] of files)
      await writeFile(join(folder, `${String(++number).padStart(2, '0')}-${name}.txt`), content, { flag: 'wx' });
  } catch (error) {
    cannotSave(folder)(error);
  }
  return files.length;
}
