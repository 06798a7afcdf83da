// Loaded ahead of a program, to print its peak resident memory in KiB. On Linux, maxRSS would include its parent's.
const { readFileSync } = require('node:fs');

process.on('exit', () =>
  console.error(
    process.platform === 'linux'
      ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
      : process.resourceUsage().maxRSS,
  ),
);
