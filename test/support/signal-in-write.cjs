// Loaded before a command. It sends the command a signal as soon as that has made a file of its own.
const fs = require('node:fs/promises');

for (const name of ['open', 'writeFile']) {
  const real = fs[name];
  fs[name] = async (path, ...rest) => {
    const result = await real(path, ...rest);
    if (/\.(tmp|part|bak)$/.test(path)) process.kill(process.pid, process.env.SIGNAL);
    return result;
  };
}
