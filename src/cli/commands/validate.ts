import { buildCatalog } from '../../catalog/catalog.js';
import { readServicesFile } from '../../catalog/services-file.js';
import { counted } from '../../common/text.js';
import { weakTestWarnings } from '../../health/probe/target.js';
import { printProblems } from '../output.js';

export async function validate(path: string): Promise<void> {
  const { document, entries } = await readServicesFile(path);
  const { problems } = document;
  printProblems(problems);
  const services = buildCatalog(entries);
  printProblems(weakTestWarnings(services));
  const instances = services.reduce((sum, service) => sum + service.instances.length, 0);
  const verdict = problems.length === 0 ? 'Valid' : 'Usable, apart from the problems above';
  console.log(`${verdict}: ${counted(services.length, 'service')}, ${counted(instances, 'instance')}.`);
  if (problems.length > 0) process.exitCode = 1;
}
