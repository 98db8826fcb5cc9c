import { Command, Option } from 'commander';
import { VERSION } from '../common/package.js';
import { printable } from '../common/text.js';
import { readSettings, settingsHelp } from './settings.js';

const EXAMPLES = `Examples:
  nearside                                              run a gateway on 127.0.0.1:4001
  nearside check redlib                                 see which Redlib instances work
  nearside explain redlib https://redlib.example.org    see why one works or does not`;

const formatOption = (...formats: string[]) =>
  new Option('--format <format>', 'output format').choices(formats).default(formats[0]);

/** The commands and their options. Each command's module is imported when it runs, so the small ones start quickly. */
export function createProgram(env: NodeJS.ProcessEnv): Command {
  const settings = () => readSettings(env);
  const program = new Command('nearside')
    .description('Redirects links to YouTube, Reddit and others to a privacy frontend that works right now.')
    .version(VERSION)
    .addHelpText('after', `\n${EXAMPLES}\n\n${settingsHelp()}`);

  program
    .command('serve', { isDefault: true })
    .description('run the gateway (the default)')
    .allowExcessArguments()
    .action(async (_options, { args: [word] }: Command) => {
      if (word) program.error(`error: unknown command '${printable(word)}'. See nearside --help.`);
      await (await import('./commands/serve.js')).serve(settings());
    });

  program
    .command('check')
    .description('check instances once and print their status')
    .argument('[service...]', 'services to check, such as redlib (default: all)')
    .option('--services <file>', 'services file to use instead of NEARSIDE_SERVICES_JSON')
    .addOption(formatOption('table', 'json', 'markdown'))
    .action(async (names, options) => (await import('./commands/check.js')).check(settings(), names, options));

  program
    .command('explain')
    .description('check one instance, and show each request and what to do next')
    .argument('<frontend>', 'the frontend that it runs, such as redlib')
    .argument('<address>', "the instance's address, which need not be on any list")
    .option('--services <file>', 'services file to use instead of NEARSIDE_SERVICES_JSON')
    .option('--save <folder>', "save the instance's answers as files, for a bug report")
    .action(async (name, address, options) =>
      (await import('./commands/explain.js')).explain(settings(), name, address, options),
    );

  program
    .command('sync')
    .description('update a services file from the instance lists that it names')
    .option('--services <file>', 'file to rewrite (default: NEARSIDE_SERVICES_JSON, else ./services.json)')
    .option('--dry-run', 'print the changes and write nothing')
    .option('--allow-shrink', 'accept a source that has lost more than half of its instances')
    .option('--without-cloudflare <file>', 'also write a copy without the instances that are behind Cloudflare')
    .action(async (options) => (await import('./commands/sync.js')).sync(settings(), options));

  program
    .command('validate')
    .description('report what is wrong in a services file')
    .argument('<file>', 'the services file')
    .action(async (path) => (await import('./commands/validate.js')).validate(path));

  program
    .command('resolve')
    .description("show each frontend's path for a link, offline")
    .argument('<link>', 'a link to an original site, such as https://youtu.be/jNQXAC9IVRw')
    .addOption(formatOption('table', 'json'))
    .action(async (link, options) => (await import('./commands/resolve.js')).resolve(link, options));

  return program;
}
