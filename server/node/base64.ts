export { fromBase64, toBase64 } from '../../shared/bytes/base64';
