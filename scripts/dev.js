// What `npm run dev` runs: the gateway, straight from its source. Test mode is set here and not left to the shell,
// so that no restart can ever check the real instances on the shipped list.
process.env.NEARSIDE_TEST = '1';
await import('../src/cli/main.ts');
