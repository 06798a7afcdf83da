export { describeTreeSize, measure } from './measure';
export { NOTATIONS, print, stringValue, type Notation } from './print';
export { dataLabel, literalOf, readings } from './readings';
