export { buildWasm as setup } from '../../../scripts/build-wasm';
