import { type Book, open, RatebookError } from 'ratebook';
import { build, publish } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import { memoryStore, sharedCalendar } from 'ratebook/store';

const book: Book = await open(await build({ prices: { source: [{ plan: 'basic', amount: '19.90' }] } }));
const result = book.prices.find({ plan: 'basic' });
if (result.status === 'found') console.log(result.price.amount);
// @ts-expect-error Only a result that was found has a price.
console.log(result.price);
await sharedCalendar(book, memoryStore())
  .load()
  .catch((error) => error instanceof RatebookError && error.code === 'STALE_SNAPSHOT');

const { version } = await publish({ prices: { source: 'prices.csv' }, split: 'plan' }, 'shop');
const shelf = await openShelf('shop');
const part = await shelf.open({ only: shelf.info.values?.map(({ value }) => value) });
const whole: Book = await shelf.open();
console.log(part.info.version === version, whole, sharedCalendar(part, memoryStore()));
// @ts-expect-error `only` is a list.
await shelf.keep({ only: 'basic' });
