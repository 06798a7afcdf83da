export { isTreeSource } from '../tree/source';
