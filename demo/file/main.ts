import { takeOver } from '../common/take-over.js';
import { FilePage } from './page.js';

takeOver(FilePage);
