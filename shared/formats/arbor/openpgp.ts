// OpenPGP.js is under the LGPL. This module holds nothing else and is only ever imported dynamically, so the library
// ships as a file of its own that users can replace.

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Its ES module needs import.meta, which a CommonJS bundle lacks.
import openpgp = require('openpgp');

export const { createMessage, enums, readKey, readSignature, verify } = openpgp;
