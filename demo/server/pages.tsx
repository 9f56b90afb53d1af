import { type FunctionComponent, h, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Book } from 'ratebook';
import { Notice } from '../common/notice.js';
import { FilePage } from '../file/page.js';
import { PricesPage, type PricesProps } from '../prices/page.js';
import { StaysPage } from '../stays/page.js';
import { firstPage } from '../stays/results.js';
import type { Homes } from '../stays/shape.js';

/** What the pages are rendered from. */
export interface PageData {
  /** The folder of this version's files, so that a page never meets another version's script. */
  assets: string;
  homes: Book<Homes>;
  prices: PricesProps;
}

interface Page {
  title: string;
  script?: string;
  /** The page's content, and the props that the browser takes it over with. */
  render(data: PageData, query: URLSearchParams): { content: VNode; props: object };
}

function page<Props extends object>(
  title: string,
  script: string,
  component: FunctionComponent<Props>,
  propsOf: (data: PageData, query: URLSearchParams) => Props,
): Page {
  const render: Page['render'] = (data, query) => {
    const props = propsOf(data, query);
    return { content: h(component, props) as VNode, props };
  };
  return { title, script, render };
}

const pages = new Map([
  ['/', page('Prices', 'prices.js', PricesPage, ({ prices }) => prices)],
  [
    '/stays',
    page('Stays', 'stays.js', StaysPage, ({ homes }, query) => ({ served: firstPage(homes, query) })),
  ],
  ['/file', page('Your own file', 'file.js', FilePage, ({ assets }) => ({ assets }))],
]);

const notFound: Page = {
  title: 'Not found',
  render: () => ({ content: <Notice title="There is no such page">Choose one above.</Notice>, props: {} }),
};

export const pagePaths = [...pages.keys()];

export function renderPage(
  data: PageData,
  path: string,
  query: URLSearchParams,
): { status: number; body: string } {
  const { assets } = data;
  const shown = pages.get(path) ?? notFound;
  const { content, props } = shown.render(data, query);
  const document = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="description" content="Exact prices and availability, searched on your own device." />
        <title>{`${shown.title} · Ratebook`}</title>
        <link rel="icon" href={`${assets}logo.svg`} />
        <link rel="stylesheet" href={`${assets}styles.css`} />
        {shown.script && <script type="module" src={assets + shown.script} />}
      </head>
      <body>
        <a class="skip" href="#page">
          Skip to the content
        </a>
        <header class="masthead">
          <a class="brand" href="/">
            <img src={`${assets}logo.svg`} alt="" width="28" height="28" />
            Ratebook
          </a>
          <nav aria-label="Demos">
            {[...pages].map(([href, { title }]) => (
              <a key={href} href={href} aria-current={href === path ? 'page' : undefined}>
                {title}
              </a>
            ))}
          </nav>
          <p id="offline" role="status" />
        </header>
        <main id="page" tabIndex={-1} data-props={JSON.stringify(props)}>
          {content}
        </main>
        <footer>The towns are real. The carrier, the homes and all prices are generated.</footer>
      </body>
    </html>
  );
  return { status: shown === notFound ? 404 : 200, body: `<!doctype html>${renderToString(document)}` };
}
