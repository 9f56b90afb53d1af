import { takeOver } from '../common/take-over.js';
import { PricesPage } from './page.js';

takeOver(PricesPage);
