import { duration, number, size } from '../common/format.js';
import { Notice } from '../common/notice.js';
import { useBook } from '../common/use-book.js';
import { Configurator } from './configurator.js';
import type { Tariff } from './shape.js';

export function PricesPage({ assets, priceCount }: { assets: string; priceCount: number }) {
  const opening = useBook<Tariff>(`${assets}tariff.ratebook`);
  const opened = opening.state === 'open' ? opening : undefined;
  return (
    <>
      <div class="intro">
        <div>
          <h1>
            {number(priceCount)} prices. <em>No round trip.</em>
          </h1>
          <p>
            A carrier’s whole price list is in this tab. Every choice is priced here, exactly, as you make it.
          </p>
        </div>
        <dl class="figures">
          <div>
            <dt>download</dt>
            <dd>{opened ? size(opened.bytes) : '–'}</dd>
          </div>
          <div>
            <dt>to fetch and open</dt>
            <dd>{opened ? duration(opened.ms) : '–'}</dd>
          </div>
        </dl>
      </div>
      {opening.state === 'loading' && (
        <Notice title="Loading the price list">
          <progress
            aria-label="Download"
            {...(opening.total && { value: opening.loaded, max: opening.total })}
          />
          <p class="without-script">This page needs JavaScript. The stay search works without it.</p>
        </Notice>
      )}
      {opening.state === 'failed' && (
        <Notice
          failure
          title="The price list did not load"
          action={{ label: 'Try again', run: opening.retry }}
        >
          {opening.message}
        </Notice>
      )}
      {opened && <Configurator book={opened.book} />}
    </>
  );
}
