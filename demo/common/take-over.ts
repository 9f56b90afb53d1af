import { type FunctionComponent, h, hydrate } from 'preact';

/** Brings the server's HTML to life, with the props that it was rendered from. */
export function takeOver<Props extends object>(page: FunctionComponent<Props>): void {
  const root = document.getElementById('page')!;
  hydrate(h(page, JSON.parse(root.dataset.props!) as Props), root);
}
