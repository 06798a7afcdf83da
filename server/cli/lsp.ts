import { startNodeServer } from '../node/server';
import { EXIT, type Command } from './command';

export const command: Command = {
  usage: '--stdio',
  description: 'Runs the language server on standard input and output, for any editor.',
  options: {
    stdio: { help: 'Talk over standard input and output, which is the only transport' },
    clientProcessId: { value: 'PID', help: 'Exit when this process does' },
  },
  operands: { min: 0, max: 0 },
  run() {
    startNodeServer();
    return Promise.resolve(EXIT.ok);
  },
};
