import spawn from 'cross-spawn';

export function npm(args: string[], cwd: string): string {
  const { status, stdout, error } = spawn.sync('npm', args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed`, { cause: error });
  return stdout;
}
