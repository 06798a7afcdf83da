// Runs a script in a child process. Under Wine, Node cannot make a stream of a Unix pipe or file, but can write to one.
const { spawn } = require('node:child_process');
const { writeSync } = require('node:fs');

// Closing a pipe looks this up, which would make that stream.
Object.defineProperty(process, 'stderr', { value: undefined });

const child = spawn(process.execPath, process.argv.slice(2));
child.stdout.on('data', (data) => writeSync(1, data));
child.stderr.on('data', (data) => writeSync(2, data));
child.on('close', (code) => process.exit(code ?? 1));
