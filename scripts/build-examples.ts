import { EXAMPLES, packExamples } from './examples';

packExamples(EXAMPLES);
