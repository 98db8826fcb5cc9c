import { buildCatalog } from '../../catalog/catalog.js';
import { readServicesFile } from '../../catalog/services-file.js';
import { counted, printable } from '../../common/text.js';

export async function validate(path: string): Promise<void> {
  const { document, entries } = await readServicesFile(path);
  const { problems } = document;
  for (const problem of problems) console.error(printable(problem, 1000));
  const services = buildCatalog(entries);
  const instances = services.reduce((sum, service) => sum + service.instances.length, 0);
  const verdict = problems.length === 0 ? 'Valid' : 'Usable, apart from the problems above';
  console.log(`${verdict}: ${counted(services.length, 'service')}, ${counted(instances, 'instance')}.`);
  if (problems.length > 0) process.exitCode = 1;
}
