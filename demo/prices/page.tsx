import { duration, number, size } from '../common/format.js';
import { Notice } from '../common/notice.js';
import { useBook } from '../common/use-book.js';
import { Configurator } from './configurator.js';
import type { AllChoices } from './configure.js';
import type { CityTariff } from './shape.js';

export interface PricesProps {
  priceCount: number;
  choices: AllChoices;
}

export function PricesPage({ priceCount, choices }: PricesProps) {
  const { opening, opened, wanted, choose } = useBook<CityTariff>('tariff', 'Berlin');
  return (
    <>
      <div class="intro">
        <div>
          <h1>
            {number(priceCount)} prices. <em>One small download.</em>
          </h1>
          <p>
            This tab opens one city of a carrier’s price list. Every choice is priced here, exactly, as you
            make it.
          </p>
        </div>
        <dl class="figures">
          <div>
            <dt>prices of {opened?.only ?? wanted}</dt>
            <dd>{opened ? size(opened.bytes) : '–'}</dd>
          </div>
          <div>
            <dt>to fetch and open</dt>
            <dd>{opened ? duration(opened.ms) : '–'}</dd>
          </div>
        </dl>
      </div>
      {opening.state === 'loading' && !opened && (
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
          title={`The prices of ${wanted} did not load`}
          action={{ label: 'Try again', run: opening.retry }}
        >
          {opening.message}
        </Notice>
      )}
      {opened && (
        <Configurator
          book={opened.book}
          city={opened.only!}
          nextCity={opening.state === 'loading' ? wanted : undefined}
          chooseCity={choose}
          choices={choices}
        />
      )}
    </>
  );
}
