import { UserError } from '../../common/reporting.js';
import { quoted } from '../../common/text.js';
import { translate } from '../../links/translate.js';
import { parseLink } from '../../site-kit/link.js';
import { plainTable } from '../output.js';

export function resolve(text: string, { format }: { format: 'table' | 'json' }): void {
  const parsed = parseLink(text);
  if (!parsed) throw new UserError(`${quoted(text)} is not a web link. Try one such as https://youtu.be/jNQXAC9IVRw`);
  const { link, site, paths } = translate(parsed);
  if (!site) throw new UserError(`No frontend is known for ${link.host}.`);
  if (paths.size === 0) throw new UserError(`No frontend for ${site.name} can show this kind of page.`);
  if (format === 'json') {
    console.log(JSON.stringify({ site: site.name, paths: Object.fromEntries(paths) }, null, 2));
    return;
  }
  const rows = site.frontends.map(({ name, successor }) => [
    name,
    paths.get(name) ?? '(cannot show it)',
    successor ? '(discontinued)' : '',
  ]);
  console.log(`${site.name}\n${plainTable(rows)}`);
}
