import { takeOver } from '../common/take-over.js';
import { StaysPage } from './page.js';

takeOver(StaysPage);
