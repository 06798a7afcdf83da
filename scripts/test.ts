import { runVitest } from './run-vitest';

process.exitCode = runVitest(process.argv.slice(2));
